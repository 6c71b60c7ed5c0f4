import { mkdirSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { dirname } from 'node:path';
import { makeFolder, pause, remove } from '../files/disk';
import { attempted, type DiskWork, step } from '../files/disk-work';
import { codeOf } from '../files/fault';

const RETRY_MS = 10;
/** No save takes this long, so a lock that lasts was left by a crash. */
const PATIENCE_MS = 4000;

/** False only if another process has the lock. Where none can be made, the work itself will name the fault. */
function* takeLock(lock: string): DiskWork<boolean> {
  try {
    yield* step(
      () => mkdirSync(lock),
      () => mkdir(lock),
    );
    return true;
  } catch (error) {
    return codeOf(error) !== 'EEXIST';
  }
}

/** Does work that reads a file and writes it back, while no other bodeterm does. */
export function* inTurn<T>(path: string, work: DiskWork<T>): DiskWork<T> {
  const lock = `${path}.lock`;
  yield* attempted(makeFolder(dirname(path)));
  for (let waitedMs = 0; waitedMs < PATIENCE_MS && !(yield* takeLock(lock)); waitedMs += RETRY_MS)
    yield* pause(RETRY_MS);
  try {
    return yield* work;
  } finally {
    yield* attempted(remove(lock));
  }
}
