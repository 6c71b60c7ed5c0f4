import { FEWEST_SAMPLES } from '../../analysis/drive';
import { InputError } from '../../common/errors';
import { LIMITS } from '../../common/limits';
import { formatBytes } from '../../common/text';
import { chunksOf, type SourceFile } from '../files/source-file';
import type { FoundTrial } from '../pipeline/found-trial';
import { type AnalysisOptions, Pipeline, type StreamFacts } from '../pipeline/pipeline';
import { readRow } from '../text/fields';
import { textLines } from '../text/text-lines';

export interface StreamResult {
  found: FoundTrial[];
  pipeline: Pipeline;
}

const HEADER_ADVICE = 'Name its columns, as in: Frequency (Hz),Gain (dB),Phase (deg)';

const FOREIGN_FORMATS: [RegExp, string][] = [
  [/^.PNG|^\xff\xd8\xff|^GIF8/s, 'an image'],
  [/^%PDF/, 'a PDF'],
  [/^[\0\n]\0\0\0.{8}.\0\0\0.\0\0\0[a-z]/is, "a version 4 MAT file. Save it again with save(..., '-v7')"],
  [/^TDS[mh]/, 'a TDMS file. Write it from LabVIEW as .lvm or CSV'],
  [/^.NUMPY/s, "a NumPy file. Write it with numpy.savetxt('data.csv', data, delimiter=',')"],
  [
    /^T\0?i\0?t\0?l\0?e\0?:.*P\0?l\0?o\0?t\0?n\0?a\0?m\0?e/s,
    'a SPICE raw file. In LTspice use File > Export data as text, and in ngspice use print',
  ],
  [/^.\x8b|^7z\xbc|^Rar!/s, 'an archive; unpack it, or use zip'],
];

function binaryKind(head: Uint8Array, facts: StreamFacts): string | null {
  const start = String.fromCharCode(...head.subarray(0, 1024));
  const known = FOREIGN_FORMATS.find(([magic]) => magic.test(start));
  if (known) return known[1];
  const controls = head.filter((byte) => byte < 9 || (byte > 13 && byte < 27)).length;
  const isBinary = facts.encoding === 'bytes' && controls > head.length / 25;
  return isBinary ? 'binary, not text. If it is a capture, the speed was probably wrong' : null;
}

/** Rows that begin with frequencies in equal ratios, which no clock does. */
function hasFrequencySteps(head: Uint8Array): boolean {
  const firsts = textLines(head.subarray(0, 4096))
    .slice(0, -1)
    .flatMap(({ text }) => readRow(text)?.values[0] ?? []);
  const ratios = firsts.slice(1).map((value, i) => value / firsts[i]);
  return (
    ratios.length > 3 &&
    firsts[firsts.length - 1] > 8 * firsts[0] &&
    ratios.every((ratio) => ratio > 1 && ratio < 1.3 * ratios[0] && ratio - 1 > 0.6 * (ratios[0] - 1))
  );
}

function whyNoData(pipeline: Pipeline, head: Uint8Array, facts: StreamFacts, where: string): InputError {
  const binary = binaryKind(head, facts);
  if (binary) return new InputError(`it is ${binary}.`);
  if (!pipeline.sawFrames && hasFrequencySteps(head)) {
    return new InputError(
      `it looks like a Bode table, but no header says what its columns hold. ${HEADER_ADVICE}`,
    );
  }
  if (pipeline.notes.problem) return pipeline.notes.problem;
  if (pipeline.sawLongLine) {
    return new InputError(
      `it has a line longer than the limit of ${LIMITS.lineLength} characters, and no data.`,
    );
  }
  const lines = textLines(head);
  const heading = lines.find(({ text }) =>
    [/freq/i, /gain|mag|ampl/i, /phase|lag/i].every((word) => word.test(text)),
  );
  if (heading && !pipeline.sawFrames) {
    return new InputError(
      `line ${heading.number} speaks of frequency, gain and phase, but no rows with a number for each stand under it.`,
    );
  }
  const rows = lines.filter(({ text }) => (readRow(text)?.values.length ?? 0) > 1).length;
  if (rows > 1 && rows < FEWEST_SAMPLES && !pipeline.isCapture && !pipeline.sawFrames) {
    return new InputError(
      `its ${rows} rows of numbers are too few for a trial, which needs ${FEWEST_SAMPLES}. If it is a Bode table, no header says so. ${HEADER_ADVICE}`,
    );
  }
  return new InputError(
    `no data found${where}. A trial is at least 12 rows of numbers, such as "13902008 -186 -167 -58". ` +
      'Check that this is the right file, and that g was typed while the log was open.',
  );
}

/** Feeds a log or table through the pipeline. Throws if it holds no trial. */
export async function readStream(
  file: SourceFile,
  head: Uint8Array,
  options: AnalysisOptions,
  facts: StreamFacts,
  onBytes: (count: number) => void,
): Promise<StreamResult> {
  const found: FoundTrial[] = [];
  const pipeline = new Pipeline(options, (trial) => found.push(trial), facts);
  let bytes = 0;
  for await (const chunk of chunksOf(file)) {
    pipeline.push(chunk);
    bytes += chunk.length;
    onBytes(chunk.length);
    const farIn = bytes > LIMITS.bytesBeforeData || pipeline.linesRead > LIMITS.linesBeforeData;
    // A capture is read to its end: good trials may follow any amount of garbage.
    if (farIn && bytes < file.size && !pipeline.hasData && !pipeline.isCapture) {
      throw whyNoData(pipeline, head, facts, ` in its first ${formatBytes(bytes)}`);
    }
  }
  pipeline.end();
  if (found.length === 0) throw whyNoData(pipeline, head, facts, '');
  return { found, pipeline };
}
