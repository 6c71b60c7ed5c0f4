import { printable } from '../../common/text';
import type { Header } from '../text/header';

/** The user's word on a table. A column is a header name or a number from 1. */
export interface ColumnChoice {
  time?: string;
  input?: string;
  outputs?: string[];
  timeUnit?: string;
  /** Rows a second, in place of a time column. */
  rateHz?: number;
  /** The size of a step at the first row, in place of an input column. */
  step?: number;
  /** Where the outputs wrap. 0 says that they do not. */
  wrap?: number;
  /** Turns this table's outputs from counts into radians. */
  countsPerTurn?: number;
  /** Multiplies this table's outputs. */
  scale?: number;
}

/** Each of these sets aside what was said of the others in its group. */
const RIVALS: (keyof ColumnChoice)[][] = [
  ['time', 'rateHz'],
  ['input', 'step'],
  ['countsPerTurn', 'scale'],
];

/** One choice from several, of which the later prevail. */
export function mergedChoice(...choices: (ColumnChoice | undefined)[]): ColumnChoice {
  const merged: ColumnChoice = {};
  for (const choice of choices) {
    const given = Object.entries(choice ?? {}).filter(([, value]) => value !== undefined);
    for (const group of RIVALS.filter((keys) => keys.some((key) => choice?.[key] !== undefined))) {
      for (const key of group) delete merged[key];
    }
    Object.assign(merged, Object.fromEntries(given));
  }
  return merged;
}

/** How a table was read, as its trial files state it, so that they need no flags. */
export interface WrittenColumns {
  header: Header | null;
  choice: ColumnChoice;
}

const LEAD = '% bodeterm columns ';

export function writtenColumnsLine({ header, choice }: WrittenColumns): string {
  return LEAD + JSON.stringify({ ...header, ...choice });
}

/** Null unless one of the lines is as `writtenColumnsLine` makes them. */
export function readWrittenColumns(textBefore: string[]): WrittenColumns | null {
  const line = textBefore.findLast((text) => text.startsWith(`${LEAD}{`));
  if (!line) return null;
  let own: Record<string, unknown>;
  try {
    own = JSON.parse(line.slice(LEAD.length));
  } catch {
    return null;
  }
  const text = (key: string): string | undefined => (typeof own[key] === 'string' ? own[key] : undefined);
  const texts = (key: string): string[] | undefined =>
    Array.isArray(own[key]) && own[key].length > 0
      ? own[key].map((item) => printable(String(item), 60))
      : undefined;
  const number = (key: string, above = Number.NEGATIVE_INFINITY): number | undefined =>
    typeof own[key] === 'number' && Number.isFinite(own[key]) && own[key] > above ? own[key] : undefined;
  const names = texts('names');
  return {
    header: names ? { names, units: texts('units') ?? null } : null,
    choice: {
      time: text('time'),
      input: text('input'),
      outputs: texts('outputs'),
      timeUnit: text('timeUnit'),
      rateHz: number('rateHz', 0),
      step: number('step'),
      wrap: own.wrap === 0 ? 0 : undefined,
      countsPerTurn: number('countsPerTurn', 0),
      scale: number('scale') || undefined,
    },
  };
}
