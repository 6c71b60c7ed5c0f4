/** Room for every working array of a usual trial. A longer one gets fresh arrays once this is used up. */
const ARENA_BYTES = 4 * 2 ** 20;

let arena: ArrayBuffer | null = null;
/** Bytes handed out, or null outside `withScratch`. */
let used: number | null = null;

/**
 * Runs `work`, whose `floats` and `integers` then share one buffer that the next call reuses: making
 * and collecting dozens of arrays a trial would cost more than the arithmetic. None may outlive the call.
 */
export function withScratch(work: () => void): void {
  const before = used;
  used ??= 0;
  try {
    work();
  } finally {
    used = before;
  }
}

function reserve(bytes: number): number | null {
  if (used === null || used + bytes > ARENA_BYTES) return null;
  const at = used;
  used += Math.ceil(bytes / 8) * 8;
  return at;
}

/** A working array, whose content is undefined until it is written. */
export function floats(length: number): Float64Array {
  const at = reserve(8 * length);
  return at === null
    ? new Float64Array(length)
    : new Float64Array((arena ??= new ArrayBuffer(ARENA_BYTES)), at, length);
}

export function integers(length: number): Int32Array {
  const at = reserve(4 * length);
  return at === null
    ? new Int32Array(length)
    : new Int32Array((arena ??= new ArrayBuffer(ARENA_BYTES)), at, length);
}
