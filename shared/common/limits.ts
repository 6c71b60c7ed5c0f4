const MIB = 2 ** 20;

/** Bounds on input, so that no file can exhaust memory or time. docs/formats.md lists them. */
export const LIMITS = {
  fileBytes: 4096 * MIB,
  lineLength: 65_536,
  columns: 256,
  /** Rows times columns held for one trial: 2 million rows of four columns. */
  trialValues: 8_000_000,
  /** A zip or MAT file is unpacked in memory. */
  unpackedBytes: 256 * MIB,
  files: 10_000,
  /** A file that shows no data within this many bytes or lines is refused without reading on. */
  bytesBeforeData: 8 * MIB,
  linesBeforeData: 200_000,
} as const;
