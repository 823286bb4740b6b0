import { ruleFor } from './rule.js';

export default ruleFor('no-late-null-check', 'problem');
