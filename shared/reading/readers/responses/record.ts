import { readRigLine } from '../../../common/board-rig';
import { InputError } from '../../../common/errors';
import type { LagReading } from '../../../common/run';
import { printable } from '../../../common/text';
import { isWarningCode, type Warning } from '../../../common/warnings';
import { RECORD } from './marks';
import type { RunFacts, TableRow } from './table-run';

export interface RunRecord {
  facts: Omit<RunFacts, 'name'>;
  lagUnit: LagReading['unit'];
  /** The row with what is recorded of it. Rows are known by their frequency, so some may have been deleted or moved. */
  complete(row: TableRow): TableRow;
}

type Fields = Record<string, unknown>;

const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
const textOf = (value: unknown): string | null => (typeof value === 'string' ? printable(value, 120) : null);
const sizeOf = (value: unknown): number | null =>
  typeof value === 'number' && value >= 0 && value < Infinity ? value : null;
const keyOf = (frequencyHz: unknown): string => Number(frequencyHz).toExponential(7);

function warningsOf(list: unknown[]): Warning[] {
  return list.flatMap((item) => {
    const { code, message } = Object(item) as Fields;
    return isWarningCode(code) && typeof message === 'string'
      ? { code, message: printable(message, 1000) }
      : [];
  });
}

function entries(lines: string[], start: string): Fields[] {
  return lines.flatMap((line) => {
    if (!line.startsWith(start)) return [];
    try {
      return [Object(JSON.parse(line.slice(start.length))) as Fields];
    } catch {
      throw new InputError(
        `its comment "${printable(line, 50)}" is damaged. Export it again, or delete that line.`,
      );
    }
  });
}

/** Null if the comments hold no record of a run with this many outputs. */
export function readRecord(comments: string[], outputCount: number): RunRecord | null {
  const runs = entries(comments, RECORD.run);
  if (runs.length > 1) throw new InputError("it holds several runs' tables. Save each in its own file.");
  const [run] = runs;
  const outputNames = listOf(run?.outputNames).map((name, k) => textOf(name) || `output ${k + 1}`);
  if (outputNames.length !== outputCount) return null;
  const byFrequency = new Map<string, Fields[]>();
  for (const trial of entries(comments, RECORD.trial).reverse()) {
    const same = byFrequency.get(keyOf(trial.frequencyHz)) ?? [];
    same.push(trial);
    byFrequency.set(keyOf(trial.frequencyHz), same);
  }
  return {
    lagUnit: run.lagUnit === 'rad' ? 'rad' : 'deg',
    facts: {
      simulated: run.simulated === true,
      magnitudeUnit: textOf(run.magnitudeUnit) ?? '',
      outputNames,
      inputUnit: textOf(run.inputUnit),
      outputUnits: outputNames.map((_, k) => textOf(listOf(run.outputUnits)[k])),
      countsPerTurn: sizeOf(run.countsPerTurn),
      rig: readRigLine(printable(String(run.rig), 1000)) ?? undefined,
      // A wheel that counts backwards is found again from the numbers.
      warnings: warningsOf(entries(comments, RECORD.warning)).filter(
        ({ code }) => code !== 'reversed-output',
      ),
    },
    complete(row) {
      const trial = byFrequency.get(keyOf(row.frequencyHz))?.pop();
      if (!trial) return row;
      const outputs = row.outputs.map((output, k) => ({
        ...output,
        sigmas: listOf(listOf(trial.sigmas)[k]).map(sizeOf),
      }));
      return {
        ...row,
        outputs,
        name: textOf(trial.name) ?? undefined,
        warnings: warningsOf(listOf(trial.warnings)),
      };
    },
  };
}
