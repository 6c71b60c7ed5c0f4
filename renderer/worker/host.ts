import type { ListedFile } from '../../shared/app/contract';
import type { TapePiece } from '../../shared/link/capture-status';
import type { SourceFile } from '../../shared/reading/files/source-file';
import type { Arrivals } from '../../shared/scope/arrivals';

/** What a worker needs from the page, which alone can reach the main process. */
export interface Host {
  readFile(path: string, start: number, end: number): Promise<Uint8Array>;
  readTape(start: number, end: number): Promise<TapePiece>;
  readArrivals(start: number, end: number, origin: number): Promise<Arrivals>;
}

export function sourceOf(file: ListedFile | File, host: Host): SourceFile {
  if (!(file instanceof File)) return { ...file, read: (start, end) => host.readFile(file.path, start, end) };
  const read = async (start: number, end: number): Promise<Uint8Array> =>
    new Uint8Array(await file.slice(start, end).arrayBuffer());
  return { path: file.name, size: file.size, read };
}
