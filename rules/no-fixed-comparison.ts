import { ruleFor } from './rule.js';

export default ruleFor('no-fixed-comparison', 'problem');
