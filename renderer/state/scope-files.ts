import { signal } from '@preact/signals';
import type { ListedFile } from '../../shared/app/contract';
import { scopeDesk } from '../worker/client';
import { turnToScope } from './view';

export type OpenedFile = ListedFile | File;

/** Files that gave no run, by the id of their set. Only the Scope has them. */
export const scopeFiles = signal<Record<string, OpenedFile[]>>({});
/** What the Scope shows: a take by its id, or a file. Null for the latest. */
export const scopeChoice = signal<number | OpenedFile | null>(null);

/** Among a folder's files, this many are tried for numbers. */
const FILES_TRIED = 8;

export function closeInScope(setId: string): void {
  const { [setId]: closed, ...others } = scopeFiles.peek();
  if (closed) scopeFiles.value = others;
}

/** Shows the first of these files that has rows of numbers, and says what it is like. Null if none has. */
export async function openInScope(
  setId: string,
  files: OpenedFile[],
): Promise<{ hasClock: boolean; hasHeader: boolean } | null> {
  for (const file of files.slice(0, FILES_TRIED)) {
    // Why a file cannot be read has been said by the attempt to make a run of it.
    const found = await scopeDesk()
      .survey(file)
      .catch(() => null);
    if (!found) continue;
    scopeFiles.value = { ...scopeFiles.peek(), [setId]: files };
    scopeChoice.value = file;
    turnToScope();
    return found;
  }
  return null;
}
