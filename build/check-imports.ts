import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';

/**
 * Each part may import from those before it in its line, and from none after. A part is a folder, or a file
 * that stands alone. `a|b` are side by side, and use neither each other.
 */
const ORDERS: Record<string, string> = {
  shared:
    'common maths analysis reading model control plots writing report|scope board simulation|link terminal app',
  'shared/reading': 'text files columns pipeline readers open',
  electron: 'files command settings network ssh sftp links capture release launch cli window main|preload',
  renderer: 'bridge worker state controls terminal plots exports views scope frame dialogs main',
};

const root = join(__dirname, '..');

/** The place of a path in a folder's order: -1 if it has none, and null if it is outside that folder. */
function placeOf(path: string, folder: string): { part: string; place: number } | null {
  if (!path.startsWith(`${folder}/`)) return null;
  const part = path.slice(folder.length + 1).split(/[/.]/)[0];
  return { part, place: ORDERS[folder].split(' ').findIndex((parts) => parts.split('|').includes(part)) };
}

function faultsIn(file: string, folder: string): string[] {
  const own = placeOf(file, folder);
  if (!own) return [];
  if (own.place < 0) return [`${file}: give ${own.part} a place in build/check-imports.ts.`];
  const imports = readFileSync(join(root, file), 'utf8').matchAll(/(?:from |import\(|import )'(\.[^']*)'/g);
  return [...imports].flatMap(([, relative]) => {
    const other = placeOf(posix.join(posix.dirname(file), relative), folder);
    const goesUp = other && other.part !== own.part && other.place >= own.place;
    return goesUp ? `${file}: ${own.part} may not import from ${other.part} ('${relative}').` : [];
  });
}

const faults = Object.keys(ORDERS).flatMap((folder) =>
  readdirSync(join(root, folder), { recursive: true, encoding: 'utf8' })
    .filter((name) => /(?<!\.d)\.tsx?$/.test(name))
    .flatMap((name) => faultsIn(posix.join(folder, name.replaceAll('\\', '/')), folder)),
);
for (const fault of faults) console.error(fault);
process.exitCode = faults.length > 0 ? 1 : 0;
