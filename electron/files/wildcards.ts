import { basename, dirname, join } from 'node:path';
import { exists, namesIn } from './disk';
import { attempted, blocking } from './disk-work';
import { wildcardMatcher } from './patterns';

function matchesOf(pattern: string): string[] {
  if (blocking(exists(pattern))) return [pattern];
  if (!/[*?]/.test(pattern) || dirname(pattern) === pattern) return [];
  const fold = (name: string): string => (process.platform === 'win32' ? name.toLowerCase() : name);
  const last = basename(pattern);
  // Brackets are ordinary in Windows' names.
  const matches = wildcardMatcher(fold(last).replace(/[[\]\\]/g, '\\$&'));
  return matchesOf(dirname(pattern)).flatMap((folder) =>
    (blocking(attempted(namesIn(folder))) ?? [])
      .filter((name) => matches(fold(name)) && (last.startsWith('.') || !name.startsWith('.')))
      .sort()
      .map((name) => join(folder, name)),
  );
}

/** Windows' shells leave `*` and `?` to the program. A word that matches nothing stays, to be reported as missing. */
export function expandWildcards(word: string): string[] {
  const paths = /[*?]/.test(word) ? matchesOf(word) : [];
  return paths.length > 0 ? paths : [word];
}
