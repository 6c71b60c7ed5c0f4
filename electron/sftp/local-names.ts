import { readdir } from 'node:fs/promises';
import { bytesOfName, nameFromBytes, readableName } from '../../shared/link/remote-names';

/** Windows and macOS take only text as a name. Elsewhere a name keeps its bytes, as with PuTTY's tools. */
const NAMES_ARE_TEXT = process.platform === 'win32' || process.platform === 'darwin';

/** A path for the file system, which may hold a name that is not UTF-8. */
export function onDisk(path: string): string | Buffer {
  return NAMES_ARE_TEXT ? readableName(path) : Buffer.from(bytesOfName(path));
}

export async function localNames(folder: string): Promise<string[]> {
  return (await readdir(onDisk(folder), 'buffer')).map(nameFromBytes).sort();
}

/** Whether a name from the server is one plain name, which cannot lead out of the folder that it is put in. */
export function isSafeName(name: string, platform = process.platform): boolean {
  const forbidden =
    platform === 'win32' ? /[/\\:\0]|^[. ]*$|^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i : /[/\0]|^\.{0,2}$/;
  return !forbidden.test(name);
}
