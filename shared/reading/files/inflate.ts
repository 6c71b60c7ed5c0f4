import { Inflate, Unzlib } from 'fflate';
import { concatBytes } from '../../common/text';

/** Deflate packs at most 1032 to 1, so a step this size unpacks to at most 17 MB. */
const STEP_BYTES = 16_384;

/** Unpacks in steps, so that `check` can refuse the data before they fill memory. */
export function inflate(
  packed: Uint8Array,
  wrapper: 'zlib' | 'none',
  check: (parts: Uint8Array[], size: number) => void,
): Uint8Array {
  const parts: Uint8Array[] = [];
  let size = 0;
  const stream = new (wrapper === 'zlib' ? Unzlib : Inflate)((part) => {
    if (part.length === 0) return;
    parts.push(part);
    size += part.length;
    check(parts, size);
  });
  for (let at = 0; at < packed.length; at += STEP_BYTES) {
    stream.push(packed.subarray(at, at + STEP_BYTES), at + STEP_BYTES >= packed.length);
  }
  return concatBytes(parts);
}
