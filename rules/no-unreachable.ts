import { ruleFor } from './rule.js';

export default ruleFor('no-unreachable', 'problem');
