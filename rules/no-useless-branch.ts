import { ruleFor } from './rule.js';

export default ruleFor('no-useless-branch', 'suggestion');
