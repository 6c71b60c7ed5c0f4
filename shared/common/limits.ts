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
  /** A workbook once unpacked, or a JSON, LabVIEW, Teleplot or Octave text file. Each is parsed whole. */
  parsedBytes: 128 * MIB,
  /** The numbers taken from one such file, or from a MAT file. */
  parsedValues: 16_000_000,
  /** How deep JSON, structs and cells may nest, and how many variables they may come to. */
  nesting: 16,
  variables: 20_000,
  /** A finished response: an fff or Bode table. */
  responseBytes: 64 * MIB,
  responseRows: 250_000,
  responseRuns: 200,
  files: 10_000,
  /** A folder of export folders, each with its run directory, is as deep as a lab's files go. */
  folderDepth: 2,
  /** A file that shows no data within this many bytes or lines is refused without reading on. */
  bytesBeforeData: 8 * MIB,
  linesBeforeData: 200_000,
} as const;
