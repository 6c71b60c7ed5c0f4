import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { ExportFile } from '../../shared/writing/exports';
import type { FileAccess } from './file-access';
import type { Tell } from './ipc';

const LIBRARY = 'Bodeterm';

/** Without what a file manager leaves behind. */
async function namesIn(folder: string): Promise<string[]> {
  return (await readdir(folder)).filter((name) => !name.startsWith('.'));
}

async function filesIn(firmware: string, folder: string): Promise<ExportFile[]> {
  const names = await namesIn(join(firmware, folder));
  return Promise.all(
    names.map(async (path) => ({ path, bytes: await readFile(join(firmware, folder, path)) })),
  );
}

const within = (folder: string, files: ExportFile[]): ExportFile[] =>
  files.map(({ path, bytes }) => ({ path: `${folder}/${path}`, bytes }));

function withOwnCopy({ path, bytes }: ExportFile): ExportFile {
  const text = Buffer.from(bytes).toString().replace(`<${LIBRARY}.h>`, `"src/${LIBRARY}.h"`);
  return { path, bytes: Buffer.from(text) };
}

/**
 * Each example as a sketch that needs nothing installed: the Arduino IDE compiles a sketch's `src` folder, and opens
 * no tabs for it. Beside them is the library, as a zip that the IDE can install.
 */
export async function sketchFiles(firmware: string): Promise<ExportFile[]> {
  const sources = within('src', await filesIn(firmware, 'src'));
  const properties = 'library.properties';
  const library = [{ path: properties, bytes: await readFile(join(firmware, properties)) }, ...sources];
  const sketches: ExportFile[] = [];
  for (const name of await namesIn(join(firmware, 'examples'))) {
    const own = await filesIn(firmware, join('examples', name));
    library.push(...within(`examples/${name}`, own));
    sketches.push(...within(name, [...own.map(withOwnCopy), ...sources]));
  }
  const { zipSync } = await import('fflate');
  const zip = zipSync(Object.fromEntries(within(LIBRARY, library).map(({ path, bytes }) => [path, bytes])));
  return [...sketches, { path: `${LIBRARY}.zip`, bytes: zip }];
}

export async function saveSketch(files: FileAccess, distFolder: string, tell: Tell): Promise<void> {
  const folder = await files.beginExport('bodeterm-sketch');
  if (!folder) return;
  await files.writeExport(folder, await sketchFiles(join(distFolder, '..', 'firmware')));
  const sketch = join(folder, 'Tumbller', 'Tumbller.ino');
  const text = `Saved the sketch. Open ${sketch} in the Arduino IDE. Sketches for other rigs are beside its folder.`;
  tell('notice', { time: Date.now(), level: 'info', text });
}
