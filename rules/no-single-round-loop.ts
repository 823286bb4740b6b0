import { ruleFor } from './rule.js';

export default ruleFor('no-single-round-loop', 'problem');
