import { open } from 'node:fs/promises';
import { formatBytes } from '../../shared/common/text';
import type { Ask } from '../../shared/link/capture-status';
import { statOf } from '../files/disk';
import { attempted, type DiskWork, inBackground } from '../files/disk-work';
import { isOverwritable, type OpenMode } from './open-log';

const CHOICES: Record<string, OpenMode> = { Append: 'append', Overwrite: 'overwrite', 'New file': 'new' };

/** The size of what a log at this path would meet there. */
export function* bytesAt(path: string): DiskWork<number> {
  const stats = yield* attempted(statOf(path));
  return stats?.isFile() ? stats.size : 0;
}

async function mayOverwrite(path: string): Promise<boolean> {
  const file = await open(path, 'r');
  return isOverwritable(path, file).finally(() => file.close());
}

/** Asks what to do about a log that exists. Null if the user will not say. */
export async function askAboutClash(path: string, ask: Ask): Promise<OpenMode | null> {
  const answer = await ask({
    title: 'The log file exists',
    text: `${path} already holds ${formatBytes(await inBackground(bytesAt(path)))}. What arrives meanwhile is kept.`,
    answers: ['Append', (await mayOverwrite(path).catch(() => false)) ? 'Overwrite' : 'New file'],
  });
  return CHOICES[answer ?? ''] ?? null;
}
