import { ruleFor } from './rule.js';

export default ruleFor('no-infinite-loop', 'problem');
