import { withReversalWarning } from '../../../analysis/reversal';
import { readRigLine } from '../../../common/board-rig';
import { causeTitle } from '../../../common/causes';
import { InputError } from '../../../common/errors';
import type { LagReading, Run, Trial } from '../../../common/run';
import { printable } from '../../../common/text';
import { isWarningCode, type Warning } from '../../../common/warnings';
import { isTurnedRound, turnedRoundText } from '../../columns/turned-round';
import type { ReadOptions } from '../reader';
import { toLagDeg } from './angles';
import { numberReader } from './cells';
import { DETAIL_SEPARATOR } from './marks';
import type { Section } from './sections';
import { leftOutRows, namer, type RunFacts, type TableRow, tableRun, tableTrial } from './table-run';

/** The cells of one of our own CSV files, by their columns' names. */
class Sheet {
  readonly names: string[];
  readonly lagReading: LagReading;
  private readonly numberIn: ReturnType<typeof numberReader>;

  constructor(readonly section: Section) {
    this.names = section.names.map((name) => name.replace(/^'/, ''));
    this.numberIn = numberReader(
      section.rows.map(({ cells }) => cells),
      section.separator,
    );
    this.lagReading = {
      unit: this.names.some((name) => name.endsWith('lag (rad)')) ? 'rad' : 'deg',
      sign: 'lag',
    };
  }

  /** A name is given without its unit. The apostrophe kept a spreadsheet from running the text. */
  text(cells: string[], name: string): string {
    const column = this.names.findIndex((own) => own === name || own.startsWith(`${name} (`));
    return (cells[column] ?? '').replace(/^'(?=\s*[=+\-@])/, '');
  }

  number(cells: string[], name: string): number | null {
    const { value } = this.numberIn(this.text(cells, name));
    return Number.isFinite(value) ? value : null;
  }

  /** The ratio and lag whose names begin with `prefix`, or null if either is missing. */
  output(cells: string[], prefix: string): Required<TableRow['outputs'][number]> | null {
    const [magnitude, angle, sigma, angleSigma] = [
      'ratio',
      'lag',
      'ratio standard error',
      'lag standard error',
    ].map((name) => this.number(cells, prefix + name));
    if (magnitude === null || magnitude < 0 || angle === null) return null;
    return { magnitude, angle, sigmas: [sigma, angleSigma && toLagDeg(angleSigma, this.lagReading)] };
  }

  private detailsIn(cell: string): Warning[] {
    return cell.split(DETAIL_SEPARATOR).flatMap((detail) => {
      const [, code, message] = /^([\w-]+): (.*)$/.exec(detail) ?? [];
      return isWarningCode(code) ? { code, message: printable(message, 1000) } : [];
    });
  }

  /** The first release wrote only their codes. */
  warnings(cells: string[]): Warning[] {
    const details = this.detailsIn(this.text(cells, 'details'));
    const codes = this.text(cells, 'warnings').split(' ').filter(isWarningCode);
    return codes.flatMap((code) => {
      const own = details.filter((detail) => detail.code === code);
      return own.length ? own : { code, message: `${causeTitle(code)}.` };
    });
  }

  facts(name: string, outputNames: string[], badLines: number[]): RunFacts {
    const { rows, strayLines } = this.section;
    const stated = (column: string): string =>
      rows.map(({ cells }) => this.text(cells, column)).find(Boolean) ?? '';
    const unit = this.names.flatMap((own) => /(?:^| )ratio \((.*)\)$/.exec(own)?.[1] ?? [])[0];
    const outputUnits = stated('output units').split(DETAIL_SEPARATOR);
    return {
      name,
      simulated: stated('run').endsWith('(simulated)'),
      magnitudeUnit: printable(unit ?? '', 120),
      outputNames,
      inputUnit: printable(stated('input unit')) || null,
      outputUnits: outputNames.map((_, k) => printable(outputUnits[k]?.replace(/^-$/, '') ?? '') || null),
      countsPerTurn: this.numberIn(stated('counts a turn')).value || null,
      rig: readRigLine(printable(stated('rig'), 1000)) ?? undefined,
      warnings: [
        ...this.detailsIn(stated('run warnings')).filter(({ code }) => code !== 'reversed-output'),
        ...leftOutRows(
          [...strayLines, ...badLines].sort((a, b) => a - b),
          'for want of a frequency, a ratio and a lag',
        ),
      ],
    };
  }
}

const NO_ROWS =
  "it has the header of one of bodeterm's tables, but no row with a frequency, a ratio and a lag.";

function pointsRun(sheet: Sheet, name: string, file: string, options: ReadOptions): Run {
  const outputNames = sheet.names.flatMap((own) => /^(.+) lag \((?:deg|rad)\)$/.exec(own)?.[1] ?? []);
  const badLines: number[] = [];
  const rows = sheet.section.rows.flatMap(({ cells, line }): TableRow[] => {
    const frequencyHz = sheet.number(cells, 'frequency') ?? 0;
    const outputs = outputNames.flatMap((output) => sheet.output(cells, `${output} `) ?? []);
    if (frequencyHz > 0 && outputs.length > 0 && outputs.length === outputNames.length)
      return [
        {
          frequencyHz,
          outputs,
          volts: sheet.number(cells, 'battery') || null,
          name: sheet.text(cells, 'trial'),
          warnings: sheet.warnings(cells),
        },
      ];
    badLines.push(line);
    return [];
  });
  if (rows.length === 0) throw new InputError(NO_ROWS);
  const own = sheet.lagReading;
  const lagReading = { unit: options.lag?.unit ?? own.unit, sign: options.lag?.sign ?? own.sign };
  const turns = lagReading.unit === own.unit && lagReading.sign === own.sign ? 'all' : 'none';
  const facts = sheet.facts(
    name,
    outputNames.map((output) => printable(output, 60)),
    badLines,
  );
  return tableRun({ facts, file, rows, description: 'fff table', lagReading, turns }, options);
}

function curvesRun(sheet: Sheet, name: string, file: string, options: ReadOptions): Run {
  const outputOf = (cells: string[]): string => printable(sheet.text(cells, 'output'), 60);
  const badLines: number[] = [];
  const rows = sheet.section.rows.flatMap(({ cells, line }) => {
    const [frequencyHz, output] = [sheet.number(cells, 'frequency') ?? 0, sheet.output(cells, '')];
    if (frequencyHz > 0 && output) return { cells, frequencyHz, ...output };
    badLines.push(line);
    return [];
  });
  if (rows.length === 0) throw new InputError(NO_ROWS);
  const outputNames = [...new Set(rows.map(({ cells }) => outputOf(cells)))];
  const trials = new Map<string, Trial>();
  const nameFor = namer();
  for (const { cells, frequencyHz, magnitude, angle, sigmas } of rows.sort(
    (a, b) => a.frequencyHz - b.frequencyHz,
  )) {
    const stated = sheet.text(cells, 'trial');
    const trial = trials.get(stated) ?? {
      ...tableTrial(
        nameFor(/^[a-z]\w{0,62}$/i.test(stated) ? stated : 'f000'),
        file,
        sheet.number(cells, 'battery') || null,
        sheet.warnings(cells),
      ),
      curves: outputNames.map((output) => ({ name: output, points: [], unsoundPoints: [] })),
    };
    trials.set(stated, trial);
    const index = outputNames.indexOf(outputOf(cells));
    trial.curves?.[index][sheet.text(cells, 'sound') === 'no' ? 'unsoundPoints' : 'points'].push({
      frequencyHz,
      magnitude,
      phaseLagDeg:
        toLagDeg(angle, sheet.lagReading) + (isTurnedRound(outputNames[index], index, options) ? 180 : 0),
      magnitudeSigma: sigmas[0],
      phaseSigmaDeg: sigmas[1],
      coherence: sheet.number(cells, 'coherence') ?? 0,
    });
  }
  return withReversalWarning({
    ...sheet.facts(name, outputNames, badLines),
    method: null,
    reading: `table of curves${turnedRoundText(outputNames, options)}`,
    trials: [...trials.values()].sort((a, b) => a.name.localeCompare(b.name)),
  });
}

/** The run in a CSV file that bodeterm wrote, or null for any other table. */
export function exportedRun(section: Section, name: string, file: string, options: ReadOptions): Run | null {
  const has = (...wanted: string[]): boolean => wanted.every((own) => section.names.includes(own));
  if (
    !has('run', 'trial', 'frequency (Hz)') ||
    !section.names.some((own) => own.includes('lag standard error'))
  )
    return null;
  return (has('output', 'sound') ? curvesRun : pointsRun)(new Sheet(section), name, file, options);
}
