import { randomUUID } from 'node:crypto';
import { readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { readRange } from '../files/disk';
import { inBackground } from '../files/disk-work';
import { describeFault } from '../files/fault';
import { configFolder } from '../settings/places';
import { type OpenLog, openIfFree, openLog } from './open-log';

/** Where a spare copy's bytes belong. It is the copy's first line. */
export interface SparePlace {
  path: string;
  /** Null if the log was not even open yet. */
  atByte: number | null;
}

function spareFolder(): string {
  return join(configFolder(), 'unsaved');
}

/** Keeps beside the settings what a slow drive has not taken yet, so that killing the app does not lose it. */
export class SpareCopy {
  private work: Promise<OpenLog | null>;

  constructor(place: SparePlace, waiting: Uint8Array) {
    this.work = openLog(join(spareFolder(), randomUUID()), 'new').catch(() => null);
    this.add(Buffer.from(`${JSON.stringify(place)}\n`));
    this.add(waiting);
  }

  add(bytes: Uint8Array): void {
    const copy = Buffer.from(bytes);
    this.work = this.work.then(async (spare) => {
      // A copy with a hole in it would be worse than a short one.
      await spare?.file.appendFile(copy).catch(() => spare.file.close().catch(() => {}));
      return spare;
    });
  }

  async discard(): Promise<void> {
    const spare = await this.work;
    if (spare) await removeSpare(spare).catch(() => {});
  }
}

async function removeSpare(spare: OpenLog): Promise<void> {
  // It is emptied while still claimed, so that no other bodeterm takes it for one left by a crash.
  await spare.file.truncate().catch(() => {});
  await spare.close();
  await rm(spare.path, { force: true, maxRetries: 3 });
}

/** Adds to the log what it lacks of these bytes. False if it is no longer the file that they were meant for. */
async function completeLog({ path, atByte }: SparePlace, bytes: Buffer): Promise<boolean> {
  if (atByte === null) return false;
  const there = await inBackground(readRange(path, atByte, atByte + bytes.length)).catch(() => null);
  if (!there || !bytes.subarray(0, there.length).equals(there)) return false;
  if (there.length === bytes.length) return true;
  const log = await openIfFree(path, 'append');
  try {
    if (log?.startByte !== atByte + there.length) return false;
    await log.file.appendFile(bytes.subarray(there.length));
    return true;
  } finally {
    await log?.close();
  }
}

async function recover(spare: OpenLog): Promise<string> {
  const whole = await spare.file.readFile();
  const cut = whole.indexOf('\n') + 1;
  const place: SparePlace = JSON.parse(whole.subarray(0, cut).toString());
  if (await completeLog(place, whole.subarray(cut))) return place.path;
  const beside = await openLog(place.path, 'new');
  await beside.file.appendFile(whole.subarray(cut)).finally(beside.close);
  return beside.path;
}

/** Puts in their place the spare copies of any bodeterm that was ended before its drive caught up. */
export async function recoverSpareCopies(report: (text: string) => void): Promise<void> {
  for (const name of await readdir(spareFolder()).catch(() => [])) {
    const spare = await openIfFree(join(spareFolder(), name), 'append').catch(() => null);
    if (!spare) continue;
    try {
      if (spare.startByte > 0)
        report(`The end of an earlier capture was recovered into ${await recover(spare)}.`);
      await removeSpare(spare);
    } catch (error) {
      report(`The end of an earlier capture stays in ${spare.path}: ${describeFault(error)}.`);
      await spare.close().catch(() => {});
    }
  }
}
