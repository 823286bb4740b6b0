import { ruleFor } from './rule.js';

export default ruleFor('no-conditional-call', 'problem');
