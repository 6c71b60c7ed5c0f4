import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { FileAccess } from './file-access';
import type { Tell } from './ipc';

/** The Arduino IDE needs a sketch's folder to be named like its .ino file, so that goes inside a new one. */
export async function saveSketch(files: FileAccess, distFolder: string, tell: Tell): Promise<void> {
  const folder = await files.beginExport('bodeterm-sketch');
  if (!folder) return;
  const source = join(distFolder, '..', 'firmware', 'sweep');
  const sketch = await Promise.all(
    (await readdir(source)).map(async (name) => ({
      path: `sweep/${name}`,
      bytes: await readFile(join(source, name)),
    })),
  );
  await files.writeExport(folder, sketch);
  const text = `Saved the sketch. Open ${join(folder, 'sweep', 'sweep.ino')} in the Arduino IDE.`;
  tell('notice', { time: Date.now(), level: 'info', text });
}
