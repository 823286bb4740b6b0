import { ruleFor } from './rule.js';

export default ruleFor('no-failing-access', 'problem');
