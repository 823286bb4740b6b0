// The package.json files of the output.
import { dirname, join, resolve } from 'node:path';
import { isWithin, pathFrom } from '../../loader/disk.js';
import { parseJson } from '../../loader/json.js';
import type { LoadedProgram } from '../../loader/load.js';
import { readText } from '../../loader/read-text.js';
import { isPath } from '../../loader/resolve.js';
import type { KeptRoute } from './kept-routes.js';
import type { Places } from './places.js';

const ENTRY_FIELDS = ['main', 'module', 'jsnext:main', 'browser'];

export const jsonText = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`;

/**
 * A package.json without the entry points that were cut. A bundler would otherwise prefer
 * one of them, such as `module`, to the one that is kept. `kept` holds absolute paths.
 */
export function manifestText(
  { cwd, disk, packages }: LoadedProgram,
  path: string,
  kept: ReadonlySet<string>,
): string {
  const folder = dirname(path);
  const text = readText(path, pathFrom(cwd, path));
  const fields = packages.scopeOf(folder)?.fields ?? {};
  const isCut = (target: string): boolean => {
    const [start, ...rest] = target.split('*');
    if (rest.length > 0) {
      const above = disk.find(resolve(folder, start.replace(/[^/]*$/, '')));
      return above !== null && ![...kept].some((file) => isWithin(above.path, file));
    }
    const file =
      disk.findFile(resolve(folder, target)) ?? disk.findFile(resolve(folder, `${target}.js`));
    return file !== null && !kept.has(file.path);
  };
  const pruned = { ...fields };
  for (const name of ENTRY_FIELDS) {
    const target = fields[name];
    if (typeof target === 'string' && isCut(target)) delete pruned[name];
  }
  if (fields.exports) pruned.exports = withoutCutTargets(fields.exports, isCut) ?? {};
  return jsonText(pruned) === jsonText(fields) && isJson(text) ? text : jsonText(pruned);
}

/** The loader reads more than Node does, and the output must run. */
function isJson(text: string): boolean {
  try {
    parseJson(text, 'package.json');
    return true;
  } catch {
    return false;
  }
}

function withoutCutTargets(exports: unknown, isCut: (target: string) => boolean): unknown {
  if (typeof exports === 'string') return isCut(exports) ? undefined : exports;
  if (typeof exports !== 'object' || exports === null) return exports;
  const left = Object.entries(exports)
    .map(([key, value]) => [key, withoutCutTargets(value, isCut)] as const)
    .filter(([, value]) => value !== undefined);
  if (left.length === 0) return undefined;
  return Array.isArray(exports) ? left.map(([, value]) => value) : Object.fromEntries(left);
}

/**
 * Whether a specifier goes by the `imports`, or by the own name, of a package.json above the
 * working folder.
 */
function usesUpperManifest({ cwd, packages }: LoadedProgram, route: KeptRoute): boolean {
  const { importer, installed, request, resolved } = route;
  if (installed || isPath(request.specifier) || resolved.isThroughTsconfig) return false;
  return isWithin(cwd, importer) && !isWithin(cwd, packages.scopeOf(dirname(importer))!.path);
}

/**
 * For a working folder with no package.json. This one says what the one above did,
 * and keeps out whatever lies above the output.
 */
export function standInManifestText(
  program: LoadedProgram,
  routes: readonly KeptRoute[],
  places: Places,
): string {
  const { name, type, imports } = program.packages.scopeOf(program.cwd)?.fields ?? {};
  const maps: Record<'imports' | 'exports', Record<string, object>> = { imports: {}, exports: {} };
  for (const route of routes.filter((each) => usesUpperManifest(program, each))) {
    const { specifier, by } = route.request;
    const [map, key] = specifier.startsWith('#')
      ? [maps.imports, specifier]
      : [maps.exports, `.${specifier.slice(String(name).length)}`];
    map[key] = { ...map[key], [by]: `./${places.of(route.resolved.file.path)}` };
  }
  return jsonText({
    type,
    // Entries of `imports` that lead to packages need no rewriting.
    imports: imports ? { ...imports, ...maps.imports } : undefined,
    ...(Object.keys(maps.exports).length > 0 && { name, exports: maps.exports }),
  });
}

export const manifestIn = (folder: string): string => join(folder, 'package.json');
