import { ruleFor } from './rule.js';

export default ruleFor('require-paired-call', 'problem');
