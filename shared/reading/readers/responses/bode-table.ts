import { InputError } from '../../../common/errors';
import { LIMITS } from '../../../common/limits';
import { decodeText } from '../../files/decode';
import { baseName, readWhole, stemOf } from '../../files/source-file';
import type { FinishedResponse, Read, ReadOptions } from '../reader';
import { BodeSection } from './bode-section';
import { isNumber } from './cells';
import { exportedRun } from './exported-csv';
import { type Heading, headingOf } from './headings';
import { rowCount, type Section, sectionsIn } from './sections';
import { checkRowCount, leftOutRows } from './table-run';

/** More rows than this at each frequency are samples, taken while a sweep went on. */
const MOST_ROWS_A_FREQUENCY = 10;

function namesGainAndPhase({ names }: Section): boolean {
  return [/gain|mag|ratio|db/i, /phas|lag|imag/i].every((test) => names.some((name) => test.test(name)));
}

function hasTime({ names }: Section): boolean {
  return names.map(headingOf).some(({ quantity }) => quantity === 'time');
}

/** A log of samples may have columns of frequency, amplitude and angle too. */
function isResponse(section: Section): boolean {
  const { names, rows, separator } = section;
  const headings = names.map(headingOf);
  const named = (test: RegExp): boolean => names.some((name) => test.test(name));
  if (hasTime(section) && !namesGainAndPhase(section)) return false;
  if (names.includes('trial') && namesGainAndPhase(section)) return true;
  // Any sentence might pass for names between spaces, unless there is one for each number.
  if (separator === ' ' && !rows.some(({ cells }) => cells.length === names.length)) return false;
  const column = headings.find(({ quantity }) => quantity === 'frequency')?.column ?? -1;
  const frequencies = rows.map(({ cells }) => cells[column] ?? '').filter(isNumber);
  const isNamedWell =
    named(/fr[eé][qc]|frekv|hz|omega|ω|rad.?s/i) || named(/gain|mag|ratio|db|phas|lag|imag/i);
  const swings =
    !/log|lg/i.test(names[column]) &&
    frequencies.filter((cell) => cell.startsWith('-')).length > frequencies.length / 4;
  return (
    isNamedWell &&
    !swings &&
    new Set(frequencies).size * MOST_ROWS_A_FREQUENCY >= frequencies.length &&
    frequencies.length > 0
  );
}

/** Tables that stand side by side each have their own frequencies. The same ones again, in any unit, begin none. */
function sideBySide({ names, rows }: Section): { frequency: Heading; headings: Heading[] }[] {
  const headings = names.map(headingOf);
  const frequencies = headings.filter(({ quantity }) => quantity === 'frequency');
  const starts = frequencies.filter(({ column, unit }, k) => {
    const before = frequencies[k - 1];
    if (!before) return true;
    const between = headings.slice(before.column + 1, column);
    return (
      unit === before.unit &&
      between.some(({ quantity }) => /angle|imaginary/.test(quantity)) &&
      rows.some(({ cells }) => cells[column] !== cells[before.column])
    );
  });
  return starts.map((frequency, k) => ({
    frequency,
    headings: headings.slice(k ? frequency.column : 0, starts[k + 1]?.column),
  }));
}

function responsesIn(sections: Section[], path: string, options: ReadOptions): FinishedResponse[] {
  const [stem, file] = [stemOf(path), baseName(path)];
  return sections.flatMap((section): FinishedResponse[] => {
    const run = exportedRun(section, stem, file, options);
    if (run) return [{ run, exported: true }];
    const name = sections.length > 1 && section.step ? `${stem} ${section.step}` : stem;
    return sideBySide(section).map(({ frequency, headings }) => ({
      run: new BodeSection(section, frequency, headings, options).run(name, file),
    }));
  });
}

/** A finished response under a header: one run for each table in the file, and for each step of a simulation. */
export const read: Read = async (file, given, head) => {
  // Flags for a table's time are meant for other files, which may be opened together with this one.
  const wantsSamples = given.columns?.time !== undefined || given.columns?.rateHz !== undefined;
  const options = wantsSamples ? { ...given, columns: undefined } : given;
  const isWanted = (section: Section): boolean =>
    isResponse(section) && (!wantsSamples || (namesGainAndPhase(section) && !hasTime(section)));
  const glimpsed = sectionsIn(head.text);
  if (rowCount(glimpsed.filter(isWanted)) <= rowCount(glimpsed) / 2) return null;
  const all = sectionsIn(decodeText(await readWhole(file, LIMITS.responseBytes, 'a Bode table')));
  const sections = all.filter(isWanted);
  checkRowCount(rowCount(sections));
  if (sections.length > LIMITS.responseRuns)
    throw new InputError(`it holds more than the limit of ${LIMITS.responseRuns} tables or steps.`);
  if (sections.length === 0) return null;
  const responses = responsesIn(sections, file.path, options);
  const passedOver = all.filter((section) => !sections.includes(section));
  responses[0].run.warnings.push(
    ...leftOutRows(
      passedOver.flatMap(({ rows }) => rows.map(({ line }) => line)),
      'as they are under no header of a Bode table',
    ),
  );
  return responses;
};
