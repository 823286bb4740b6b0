import { ruleFor } from './rule.js';

export default ruleFor('no-dead-branch', 'problem');
