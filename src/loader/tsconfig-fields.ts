// The fields of one tsconfig file, in the shapes that get-tsconfig takes for granted.
import type { JsonChild } from '../config/json.js';
import { isRecord, type SettingsFile } from '../config/settings-file.js';
import type { Report } from './problems.js';
import { isPath } from './resolve.js';

const LISTS = new Set(['extends', 'files', 'include', 'exclude', 'lib', 'rootDirs', 'typeRoots']);
const STRINGS = new Set([
  ...['baseUrl', 'rootDir', 'outDir', 'outFile', 'declarationDir', 'tsBuildInfoFile'],
  ...['target', 'module', 'moduleResolution', 'moduleDetection', 'jsx', 'newLine'],
]);

/** A lone string stands for a list of one. A field that makes no sense is reported and left out. */
export function fieldsOf(file: SettingsFile, report: Report): Record<string, unknown> {
  const reject = ({ key, start }: JsonChild, expected: string): undefined => {
    report(file.errorAt(start, `"${key}" must be ${expected}`));
  };
  const listOf = (field: JsonChild): string[] | undefined => {
    const items = [field.value].flat();
    return items.every((item) => typeof item === 'string')
      ? items
      : reject(field, 'a list of strings');
  };
  const objectOf = (field: JsonChild, read: (member: JsonChild) => unknown): object | undefined =>
    isRecord(field.value) ? membersOf(field.children, read) : reject(field, 'an object');
  const targetsOf = (alias: JsonChild): string[] | undefined => {
    const targets = listOf(alias);
    if ([alias.key, ...(targets ?? [])].some((pattern) => /\*.*\*/.test(pattern)))
      return reject(alias, 'written with at most one * in each pattern');
    return targets?.map((path) => (isPath(path) || path.startsWith('${') ? path : `./${path}`));
  };
  const valueOf = (field: JsonChild): unknown => {
    const { key, value } = field;
    // Null takes back an option that was inherited.
    if (value === null) return null;
    if (key === 'compilerOptions') return objectOf(field, valueOf);
    if (key === 'paths') return objectOf(field, targetsOf);
    if (key === 'references') {
      const paths = [value].flat().map((item) => (isRecord(item) ? item.path : item));
      return paths.every((path) => typeof path === 'string')
        ? paths.map((path) => ({ path }))
        : reject(field, 'a list of { "path": … }');
    }
    if (LISTS.has(key)) return listOf(field);
    return STRINGS.has(key) && typeof value !== 'string' ? reject(field, 'a string') : value;
  };
  return membersOf(file.children, valueOf);
}

function membersOf(
  members: readonly JsonChild[],
  read: (member: JsonChild) => unknown,
): Record<string, unknown> {
  const entries = members.map((member) => [member.key, read(member)] as const);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}
