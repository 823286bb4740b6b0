// The tsconfig.json files of the output, for the tools that run TypeScript.
import { dirname, posix } from 'node:path';
import { cached } from '../../collections/maps.js';
import { pathFrom } from '../../loader/disk.js';
import { isTypeScriptFile } from '../../loader/format.js';
import type { LoadedProgram } from '../../loader/load.js';
import type { Tsconfig } from '../../loader/tsconfigs.js';
import type { KeptRoute } from './kept-routes.js';
import { jsonText } from './manifests.js';
import type { Places } from './places.js';

/** These name files that the output may lack, or has elsewhere. */
const PATH_OPTIONS = [
  'paths',
  'baseUrl',
  'rootDir',
  'rootDirs',
  'outDir',
  'outFile',
  'declarationDir',
  'tsBuildInfoFile',
  'typeRoots',
];

/**
 * By place. Each stands alone: what it extended is merged in, and its `paths` name the files that
 * are kept.
 */
export function tsconfigTexts(
  { cwd, tsconfigs }: LoadedProgram,
  files: readonly string[],
  routes: readonly KeptRoute[],
  places: Places,
): Map<string, string> {
  const configs = new Map<string, { tsconfig: Tsconfig; paths: Map<string, string[]> }>();
  const configFor = (file: string): { folder: string; paths: Map<string, string[]> } | null => {
    const tsconfig = tsconfigs.of(file);
    if (!tsconfig) return null;
    const above = places.foldersAbove(file);
    const folder = places.of(
      above.includes(dirname(tsconfig.path)) ? dirname(tsconfig.path) : (above.at(-1) ?? cwd),
    );
    return {
      folder,
      ...cached(configs, folder, () => ({ tsconfig, paths: new Map<string, string[]>() })),
    };
  };
  files.filter(isTypeScriptFile).forEach(configFor);
  for (const { importer, request, resolved } of routes) {
    const config = resolved.isThroughTsconfig && configFor(importer);
    if (!config) continue;
    const way = pathFrom(config.folder, places.of(resolved.file.path));
    config.paths.set(request.specifier, [way.startsWith('../') ? way : `./${way}`]);
  }
  return new Map(
    [...configs].map(([folder, { tsconfig, paths }]) => {
      const options = Object.entries(tsconfig.config.compilerOptions ?? {});
      const compilerOptions = {
        ...Object.fromEntries(options.filter(([name]) => !PATH_OPTIONS.includes(name))),
        ...(paths.size > 0 && { paths: Object.fromEntries(paths) }),
      };
      return [posix.join(folder, 'tsconfig.json'), jsonText({ compilerOptions })];
    }),
  );
}
