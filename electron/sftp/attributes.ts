import { constants } from 'node:fs';
import { uint32, type WireReader } from '../ssh/wire';

/** Seconds since 1970. */
export type Times = [readS: number, changedS: number];

/** What a server says of a file. It may leave out any of it. */
export interface Attributes {
  size: number;
  mode: number | undefined;
  times: Times | undefined;
  isFolder: boolean;
  isLink: boolean;
}

const HAS = { size: 1, owner: 2, mode: 4, times: 8, extensions: 0x8000_0000 };

export function readAttributes(body: WireReader): Attributes {
  const flags = body.uint32();
  const size = flags & HAS.size ? body.uint64() : 0;
  if (flags & HAS.owner) body.uint64();
  const mode = flags & HAS.mode ? body.uint32() : undefined;
  const times: Times | undefined = flags & HAS.times ? [body.uint32(), body.uint32()] : undefined;
  for (let texts = flags & HAS.extensions ? 2 * body.uint32() : 0; texts > 0; texts--) body.string();
  const kind = (mode ?? 0) & constants.S_IFMT;
  return { size, mode, times, isFolder: kind === constants.S_IFDIR, isLink: kind === constants.S_IFLNK };
}

export function attributeBytes({ mode, times }: { mode?: number; times?: Times }): Buffer {
  const flags = (mode === undefined ? 0 : HAS.mode) | (times ? HAS.times : 0);
  const seconds = times?.map((time) => Math.max(0, Math.min(2 ** 32 - 1, Math.floor(time))));
  return Buffer.concat([flags, ...(mode === undefined ? [] : [mode]), ...(seconds ?? [])].map(uint32));
}
