// From the criteria that a user writes, with paths, to those of the slicer, with modules.
import { resolve } from 'node:path';
import type { Position } from '../cfg/selection.js';
import type { Module } from '../modules/module.js';
import type { ModuleCriterion } from '../slice/program/result.js';
import { ChariotError } from '../syntax/source/errors.js';
import { Disk } from './disk.js';
import type { LoadedProgram } from './load.js';

/** A position in one of the program's files, or all that the outside can observe. */
export type ProgramCriterion = (Position & { readonly file: string }) | { readonly effects: true };

/** @internal */
export function moduleCriterionOf(program: LoadedProgram, criterion: unknown): ModuleCriterion {
  const { file, effects, ...position } = Object(criterion) as Record<string, unknown>;
  const keys = Object.keys(position).filter((key) => position[key] !== undefined);
  if (effects === true && file === undefined && keys.length === 0) return 'effects';
  const isPosition =
    effects === undefined &&
    keys.includes('line') &&
    keys.every((key) => ['line', 'column', 'variable'].includes(key));
  if (typeof file !== 'string' || !isPosition)
    throw new ChariotError(
      'criterion',
      'expected { file, line, column?, variable? } or { effects: true }; ' +
        `got ${JSON.stringify(criterion) ?? 'undefined'}`,
    );
  const module = moduleNamed(program, file);
  if (module.json !== null)
    throw new ChariotError('criterion', 'a JSON file has no code to slice at', { filename: file });
  return { module, position: position as unknown as Position };
}

/** @internal The module at a path, however that is spelled. */
export function moduleNamed({ cwd, origins }: LoadedProgram, filename: string): Module {
  const found = new Disk().findFile(resolve(cwd, filename));
  for (const [module, { file }] of origins)
    if (module.path === filename || file.path === found?.path) return module;
  const reason = found ? 'no entry of the program leads to this file' : 'no such file';
  throw new ChariotError('criterion', reason, { filename });
}
