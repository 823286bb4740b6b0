import { noDeadBranch } from '../src/checks/dead-branches.js';
import { ruleFor } from './rule.js';

export default ruleFor(noDeadBranch, 'problem');
