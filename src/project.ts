// Findings with a project's other files in view: `chariot-flow/project`.
import { PROJECT_OPTIONS, validate, type ProjectOptions } from './api/options.js';
import { Project } from './loader/project-analysis.js';

export type { ProjectOptions } from './api/options.js';
export type { Project } from './loader/project-analysis.js';

/** Each file is read when it is first needed. */
export function analyzeProject(options: ProjectOptions = {}): Project {
  validate(options, PROJECT_OPTIONS, undefined);
  return new Project(options.cwd ?? '.');
}
