import { InputError } from '../../common/errors';
import { LIMITS } from '../../common/limits';
import { formatBytes } from '../../common/text';
import type { Warning } from '../../common/warnings';
import { decodeText } from '../files/decode';
import { isHdf5, isMat, isOfficeFile, isZip } from '../files/signatures';
import { baseName, type SourceFile } from '../files/source-file';
import { columnsAsText } from './columns-as-text';
import type { FinishedResponse, Head, Read, ReadOptions } from './reader';
import { MAY_NAME_FREQUENCY } from './responses/marks';

interface Reader {
  /** A quick look, which may err towards yes. */
  claims(head: Head, name: string): boolean;
  load(): Promise<{ read: Read }>;
  /** True for what a board prints, which can also be followed line by line as it is. */
  isLog?: boolean;
}

const HEAD_BYTES = 65_536;

function isSweepLog({ text }: Head): boolean {
  return /^data\r*$/im.test(text) && /^(max command|current voltage|motor stopped)/im.test(text);
}

/** The first to claim a file and find something in it has it. What none has is a log or a table of samples. */
const READERS: Reader[] = [
  { claims: ({ bytes }) => isOfficeFile(bytes), load: () => import('./samples/workbook') },
  {
    claims: ({ bytes, text }) => isMat(bytes) || isHdf5(bytes) || /^# name: \w+\r?\n# type: /m.test(text),
    load: () => import('./mat/mat'),
  },
  { claims: ({ text }) => /^"?LabVIEW Measurement/.test(text), load: () => import('./samples/lvm') },
  {
    claims: ({ text }, name) => /^\s*(\{\s*"|\[\s*([[{]|[-\d.e]+\s*,))/.test(text) || /\.json$/i.test(name),
    load: () => import('./samples/json'),
  },
  {
    claims: (head) => /(^|\s)>[^:\n]{1,200}:[-+\d]/.test(head.text) && !isSweepLog(head),
    load: () => import('./samples/teleplot-log'),
    isLog: true,
  },
  {
    claims: (head) => !isSweepLog(head) && MAY_NAME_FREQUENCY.test(head.text),
    load: () => import('./responses/bode-table'),
  },
  { claims: (head) => !isSweepLog(head), load: () => import('./responses/fff') },
];

/** Text for the pipeline: a file as it is, or columns that were taken out of one. */
export interface SampleText {
  file: SourceFile;
  head: Uint8Array;
  warnings: Warning[];
}

async function headOf(file: SourceFile): Promise<Head> {
  if (file.size === 0) throw new InputError('it is empty. Check that this is the right file.');
  if (file.size > LIMITS.fileBytes) {
    throw new InputError(`it is larger than the limit of ${formatBytes(LIMITS.fileBytes)}. Split it.`);
  }
  const bytes = await file.read(0, Math.min(file.size, HEAD_BYTES));
  if (isZip(bytes) && !isOfficeFile(bytes))
    throw new InputError('it is a zip inside a folder or zip. Open it by itself.');
  return { bytes, text: decodeText(bytes) };
}

/** A part of a file that could not be read, where other parts may be. */
export interface FailedPart {
  file: SourceFile;
  error: InputError;
}

export type Content = SampleText | FinishedResponse | FailedPart;

async function readWith(readers: Reader[], file: SourceFile, options: ReadOptions): Promise<Content[]> {
  const head = await headOf(file);
  for (const reader of readers) {
    if (!reader.claims(head, baseName(file.path))) continue;
    const parts = await (await reader.load()).read(file, options, head);
    if (!parts) continue;
    const contents: Content[][] = [];
    for (const part of parts) {
      if ('run' in part) contents.push([part]);
      else {
        // Columns may themselves be a finished response, as in a sheet.
        const text = columnsAsText(part, file, parts.length > 1);
        const inner = await readWith(readers.slice(readers.indexOf(reader) + 1), text, options).catch(
          (error) => {
            if (parts.length > 1 && error instanceof InputError) return [{ file: text, error }];
            throw error;
          },
        );
        for (const content of inner) {
          if (!('error' in content))
            ('run' in content ? content.run : content).warnings.push(...part.warnings);
        }
        contents.push(inner);
      }
    }
    return contents.flat();
  }
  return [{ file, head: head.bytes, warnings: [] }];
}

/** What a file holds. Throws an `InputError` that names the cause if it cannot be read. */
export function readFile(file: SourceFile, options: ReadOptions): Promise<Content[]> {
  return readWith(READERS, file, options);
}

/**
 * The text files of samples that a file stands for: itself for a log or table, and comma-separated text for each
 * part of a workbook, MAT, JSON or LabVIEW file. A finished response stands for none.
 */
export async function sampleFiles(file: SourceFile, options: ReadOptions = {}): Promise<SourceFile[]> {
  const contents = await readWith(
    READERS.filter(({ isLog }) => !isLog),
    file,
    options,
  );
  return contents.flatMap((content) => ('head' in content ? content.file : []));
}
