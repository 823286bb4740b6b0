// The specifiers that are left in a slice, and how each finds its file.
import { dirname, join } from 'node:path';
import { foldersUpFrom, isWithin, pathFrom } from '../../loader/disk.js';
import type { LoadedProgram, Route } from '../../loader/load.js';
import { isPath, type Resolved } from '../../loader/resolve.js';
import type { Module } from '../../modules/module.js';
import { endOf, startOf } from '../../syntax/tree/location.js';

/** A package, as it is found by looking into each node_modules above a file. */
export interface Installed {
  readonly name: string;
  /** The folder whose node_modules has it. */
  readonly owner: string;
  /** The package itself, without links. */
  readonly path: string;
}

export interface KeptRoute extends Route {
  readonly resolved: Resolved;
  /** The absolute path of the file that has the specifier. */
  readonly importer: string;
  readonly installed: Installed | null;
}

/** `codes` has the text of each file that is kept. */
export function keptRoutesOf(
  program: LoadedProgram,
  codes: ReadonlyMap<Module, string>,
): KeptRoute[] {
  return [...codes].flatMap(([module, code]) => {
    const { file, routes } = program.origins.get(module)!;
    const { source = '' } = module.file.source;
    return routes.flatMap(({ request, target, resolved }) => {
      if (!resolved || (typeof target !== 'string' && !codes.has(target))) return [];
      const literal = source.slice(startOf(request.node), endOf(request.node));
      if (!code.includes(literal) && !code.includes(JSON.stringify(request.specifier))) return [];
      const installed =
        isPath(request.specifier) || resolved.isThroughTsconfig
          ? null
          : installedAt(program, file.path, resolved.spelling);
      return { request, target, resolved, importer: file.path, installed };
    });
  });
}

function installedAt({ disk }: LoadedProgram, importer: string, path: string): Installed | null {
  const owner = foldersUpFrom(dirname(importer)).find((folder) =>
    isWithin(join(folder, 'node_modules'), path),
  );
  if (owner === undefined) return null;
  const [name] = /^(?:@[^/]+\/)?[^/]+/.exec(pathFrom(join(owner, 'node_modules'), path))!;
  return { name, owner, path: disk.find(join(owner, 'node_modules', name))!.path };
}
