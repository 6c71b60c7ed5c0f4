import { InputError } from '../../../common/errors';
import { LIMITS } from '../../../common/limits';
import { printable } from '../../../common/text';
import { decodeText } from '../../files/decode';
import { NOTES_SUFFIX } from '../../files/mat-format';
import { isHdf5, isMat } from '../../files/signatures';
import { baseName, readWhole } from '../../files/source-file';
import type { FinishedResponse, Read, ReadOptions } from '../reader';
import { fffResponse, isFffTable } from '../responses/fff-rows';
import { variableTables } from '../samples/variable-tables';
import { matrixVariables, type Variable } from '../samples/variables';
import { readLevel5 } from './level5';
import type { MatNumbers, MatValue } from './mat-value';
import { readOctaveText } from './octave-text';

/** The MATLAB that writes an object, called X here, to a file that we can read. */
const EXPORT_LINES: [RegExp, string][] = [
  [/^timeseries$/, "writematrix([X.Time, squeeze(X.Data)], 'data.csv')"],
  [/^timetable$/, "writetimetable(X, 'data.csv')"],
  [/^table$/, "writetable(X, 'data.csv')"],
  [/^iddata$/, "writematrix([X.SamplingInstants, X.InputData, X.OutputData], 'data.csv')"],
  [/Dataset$/, "writetimetable(extractTimetable(X), 'data.csv')"],
  [/SimulationOutput$/, "writetimetable(extractTimetable(X.logsout), 'data.csv')"],
  [
    /^(frd|idfrd|tf|zpk|ss|idtf|idss)$/,
    "[mag, phase_deg, omega] = bode(X); save('bode.mat', 'omega', 'mag', 'phase_deg')",
  ],
  [/^complex$/, "save('data.mat', '-v7')"],
  [/^duration$/, "X = seconds(X); save('data.mat')"],
  [/^datetime$/, "X = seconds(X - X(1)); save('data.mat')"],
];

function objectAdvice(values: MatValue[]): string | undefined {
  const objects = values.filter((value) => value.kind === 'object');
  const lineFor = (className: string): string | undefined =>
    EXPORT_LINES.find(([kind]) => kind.test(className))?.[1];
  const object = objects.find(({ className }) => lineFor(className)) ?? objects[0];
  if (!object) return undefined;
  const name = object.path
    .join('.')
    .replace(/[^\w.]/g, '_')
    .slice(0, 80);
  const line = lineFor(object.className)?.replace(/\bX\b/g, name);
  const advice = line ? `Export it in MATLAB with: ${line}` : 'Save its numbers as plain vectors.';
  return `${name} is a MATLAB ${printable(object.className, 60)} object, which bodeterm cannot read. ${advice}`;
}

async function valuesIn(bytes: Uint8Array, description: string): Promise<MatValue[]> {
  try {
    if (isHdf5(bytes) || description.startsWith('MATLAB 7.3'))
      return await (await import('./hdf5')).readHdf5(bytes);
    return isMat(bytes) ? readLevel5(bytes) : readOctaveText(decodeText(bytes));
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError("it is a damaged or incomplete MAT file. Save it again with save(..., '-v7').");
  }
}

function variablesOf(value: MatValue): Variable[] {
  if (value.kind === 'text') return [{ path: value.path, values: [value.text] }];
  if (value.kind === 'object' || value.real.length === 0) return [];
  const { path, real, imaginary } = value;
  const [height = 1, width = 1, ...deeper] = value.shape.filter((size) => size > 1);
  const part = (numbers: ArrayLike<number>, suffix: string): Variable[] =>
    matrixVariables(
      path.with(-1, path.at(-1) + suffix),
      [height, width],
      (row, column) => numbers[column * height + row],
    );
  if (deeper.length > 0) return [];
  return imaginary ? [...part(real, ' real'), ...part(imaginary, ' imaginary')] : part(real, '');
}

function rowsOf({ shape: [height, width], real }: MatNumbers): number[][] {
  return Array.from({ length: height }, (_, row) =>
    Array.from({ length: width }, (_, k) => real[k * height + row]),
  );
}

function fffTables(
  values: MatValue[],
  file: string,
  description: string,
  options: ReadOptions,
): FinishedResponse[] {
  return values.flatMap((value) => {
    if (value.kind !== 'numbers' || value.imaginary || value.shape.length !== 2) return [];
    const name = value.path.join('.');
    const isNamed = /^fff/i.test(name);
    const [height, width] = value.shape;
    if (width < 4 || width > LIMITS.columns || (!isNamed && height > LIMITS.responseRows)) return [];
    const rows = rowsOf(value);
    if (!isFffTable(rows, isNamed, options)) return [];
    const notes = values.find(({ path }) => path.join('.') === name + NOTES_SUFFIX);
    const text = `${description}\n${notes?.kind === 'text' ? notes.text : ''}`;
    return fffResponse({ name, file, rows, lines: rows.map((_, i) => i + 1), notes: text }, options);
  });
}

export const read: Read = async (file, options, head) => {
  const isText = !isMat(head.bytes) && !isHdf5(head.bytes);
  const bytes = await readWhole(file, isText ? LIMITS.parsedBytes : LIMITS.unpackedBytes, 'a MAT file');
  const description = String.fromCharCode(...bytes.subarray(0, 116));
  const values = await valuesIn(bytes, description);
  const responses = fffTables(values, baseName(file.path), description, options);
  if (responses.length > 0) return responses;

  const { time, input, outputs = [] } = options.columns ?? {};
  const askedFor = objectAdvice(
    values.filter(({ path }) => [time, input, ...outputs].includes(path.join('.'))),
  );
  const tables = askedFor ? [] : variableTables(values.flatMap(variablesOf), options);
  const advice = askedFor ?? objectAdvice(values);
  if (tables.length === 0 || (advice && tables[0].columns.length < 3))
    throw new InputError(advice ?? 'it holds no fff table, and no two vectors or matrix of samples.');
  if (advice) tables[0].warnings.push({ code: 'ignored-rows', message: advice });
  return tables;
};
