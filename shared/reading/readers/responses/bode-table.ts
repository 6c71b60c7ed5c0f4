import { InputError } from '../../../common/errors';
import { LIMITS } from '../../../common/limits';
import { decodeText } from '../../files/decode';
import { baseName, readWhole, stemOf } from '../../files/source-file';
import type { FinishedResponse, Read, ReadOptions } from '../reader';
import { BodeSection } from './bode-section';
import { isNumber } from './cells';
import { exportedRun } from './exported-csv';
import { type Heading, headingOf } from './headings';
import { type Section, sectionsIn } from './sections';
import { checkRowCount, leftOutRows } from './table-run';

/** More rows than this at each frequency are samples, taken while a sweep went on. */
const MOST_ROWS_A_FREQUENCY = 10;
const GLANCE_CHARACTERS = 16_384;

/** A log of samples may have columns of frequency, amplitude and angle too. */
function isResponse({ names, rows, separator }: Section): boolean {
  const headings = names.map(headingOf);
  const named = (test: RegExp): boolean => names.some((name) => test.test(name));
  const hasTime = headings.some(({ quantity }) => quantity === 'time');
  if (hasTime && !(named(/gain|mag|ratio|db/i) && named(/phas|lag/i))) return false;
  if (names.includes('trial')) return true;
  // Any sentence might pass for names between spaces, unless there is one for each number.
  if (separator === ' ' && !rows.some(({ cells }) => cells.length === names.length)) return false;
  const column = headings.find(({ quantity }) => quantity === 'frequency')?.column ?? -1;
  const frequencies = rows.map(({ cells }) => cells[column] ?? '').filter(isNumber);
  const isNamedWell =
    named(/fr[eé][qc]|frekv|hz|omega|ω|rad.?s/i) || named(/gain|mag|ratio|db|phas|lag|imag/i);
  const swings = frequencies.filter((cell) => cell.startsWith('-')).length > frequencies.length / 4;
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
export const read: Read = async (file, options, head) => {
  if (options.columns?.time !== undefined || options.columns?.rateHz !== undefined) return null;
  // A log is passed by on a glance, and only a file whose glance has no rows at all is looked at further.
  const glance = head.text.slice(0, GLANCE_CHARACTERS);
  if (!sectionsIn(/(\n[-\d \t\r.,;e+]+){20}/.test(glance) ? glance : head.text).some(isResponse)) return null;
  const all = sectionsIn(decodeText(await readWhole(file, LIMITS.responseBytes, 'a Bode table')));
  const sections = all.filter(isResponse);
  checkRowCount(sections.reduce((sum, { rows }) => sum + rows.length, 0));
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
