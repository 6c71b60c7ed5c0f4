import { InputError } from '../../common/errors';
import { formatBytes } from '../../common/text';

/** A file on disk, in a zip, dropped on the window, or still being captured. */
export interface SourceFile {
  /** With forward slashes. It names the file and is never used to reach it. */
  path: string;
  size: number;
  /** True for a file that came along in a folder or zip. If it is no data, it is passed over. */
  incidental?: boolean;
  /** True for a folder that lies too deep to be looked into. It is listed only to be reported. */
  tooDeep?: boolean;
  /** It may return fewer bytes than asked for, and may use `reusable` to hold them. */
  read(start: number, end: number, reusable?: Uint8Array): Promise<Uint8Array>;
}

const CHUNK_BYTES = 512 * 1024;

/** Each chunk is valid only until the next is asked for. */
export async function* chunksOf(file: SourceFile, start = 0, end = file.size): AsyncGenerator<Uint8Array> {
  const reusable = new Uint8Array(Math.max(0, Math.min(CHUNK_BYTES, end - start)));
  for (let at = start; at < end; ) {
    const chunk = await file.read(at, Math.min(end, at + CHUNK_BYTES), reusable);
    if (chunk.length === 0) return;
    at += chunk.length;
    yield chunk;
  }
}

/** For a file that can only be read as a whole. `kind` is such as `a zip`. */
export function readWhole(file: SourceFile, mostBytes: number, kind: string): Promise<Uint8Array> {
  if (file.size > mostBytes) {
    throw new InputError(`it is larger than the limit of ${formatBytes(mostBytes)} for ${kind}.`);
  }
  return file.read(0, file.size);
}

export function fileFromBytes(path: string, bytes: Uint8Array): SourceFile {
  return { path, size: bytes.length, read: async (start, end) => bytes.subarray(start, end) };
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

export function folderOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf('/')));
}

export function stemOf(path: string): string {
  return baseName(path).replace(/(?<=.)\.[a-z]\w{0,4}$/i, '');
}

/** Whether a file met in a folder or zip is plainly something else than data. */
export function isClutter(path: string): boolean {
  const notData =
    /\.(m|png|svg|jpe?g|pdf|html?|md|py|ino|[ch]|cpp|sha256|docx?|fig|ini|db)$|^(licen[cs]e|readme)|^\./i;
  return notData.test(baseName(path)) || /(^|\/)__MACOSX\/|-notes\.txt$/.test(path);
}
