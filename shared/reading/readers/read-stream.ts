import { InputError } from '../../common/errors';
import { LIMITS } from '../../common/limits';
import { formatBytes } from '../../common/text';
import { chunksOf, type SourceFile } from '../files/source-file';
import type { FoundTrial } from '../pipeline/found-trial';
import { type AnalysisOptions, Pipeline, type StreamFacts } from '../pipeline/pipeline';

export interface StreamResult {
  found: FoundTrial[];
  pipeline: Pipeline;
}

const FOREIGN_FORMATS: [RegExp, string][] = [
  [/^.PNG|^\xff\xd8\xff|^GIF8/s, 'an image'],
  [/^%PDF/, 'a PDF'],
  [/^\xd0\xcf.\xe0/s, 'an Office file; save it as CSV'],
  [/^.\x8b|^7z\xbc|^Rar!/s, 'an archive; unpack it, or use zip'],
];

function binaryKind(head: Uint8Array, facts: StreamFacts): string | null {
  const start = String.fromCharCode(...head.subarray(0, 8));
  const known = FOREIGN_FORMATS.find(([magic]) => magic.test(start));
  if (known) return known[1];
  const controls = head.filter((byte) => byte < 9 || (byte > 13 && byte < 27)).length;
  const isBinary = facts.encoding === 'bytes' && controls > head.length / 25;
  return isBinary ? 'binary, not text. If it is a capture, the speed was probably wrong' : null;
}

function whyNoData(pipeline: Pipeline, head: Uint8Array, facts: StreamFacts, where: string): InputError {
  const binary = binaryKind(head, facts);
  if (binary) return new InputError(`it is ${binary}.`);
  if (pipeline.notes.problem) return pipeline.notes.problem;
  if (pipeline.sawLongLine) {
    return new InputError(
      `it has a line longer than the limit of ${LIMITS.lineLength} characters, and no data.`,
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
