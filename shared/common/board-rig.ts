import { COURSE } from './course';

/** One of a rig's sensors. The board prints its counts. */
export interface RigOutput {
  name: string;
  /** For an encoder, whose counts are turned into radians. */
  countsPerTurn: number | null;
  /** For any other sensor: one count is `countSize` of `unit`. */
  countSize: number;
  unit: string;
}

/** What a board says of itself in its `Rig:` line. Its rows are microseconds, each output, and the input. */
export interface BoardRig {
  name: string;
  tickUs: number;
  /** The input is a whole number, and 0 is off. Its unit may be empty. */
  input: { name: string; unit: string; low: number; high: number };
  outputs: RigOutput[];
}

export const COURSE_RIG: BoardRig = {
  name: 'Tumbller',
  tickUs: COURSE.sampleIntervalUs,
  input: { name: 'command', unit: '', low: -COURSE.commandLimit, high: COURSE.commandLimit },
  outputs: COURSE.outputNames.map((name) => ({
    name,
    countsPerTurn: COURSE.countsPerTurn,
    countSize: 1,
    unit: 'counts',
  })),
};

const MOST_OUTPUTS = 4;
const HEAD = /^Rig: ([^;]+); tick (\d{1,8}) us; input ([^;,]+), (0|-\d{1,5}) to (\d{1,5})(?: ([^;]+))?$/;
const OUTPUT =
  /^([^;,]+), (?:(\d+(?:\.\d+)?) counts a turn|(\d+(?:\.\d+)?(?:e[-+]?\d+)?) ([^;]+) a count|counts)$/;

function outputText({ name, countsPerTurn, countSize, unit }: RigOutput): string {
  if (countsPerTurn) return `${name}, ${countsPerTurn} counts a turn`;
  return unit === 'counts' ? `${name}, counts` : `${name}, ${countSize} ${unit} a count`;
}

export function rigLine({ name, tickUs, input, outputs }: BoardRig): string {
  const range = `${input.low} to ${input.high} ${input.unit}`.trim();
  const head = `Rig: ${name}; tick ${tickUs} us; input ${input.name}, ${range}`;
  return `${[head, ...outputs.map(outputText)].join('; output ')}.`;
}

function readOutput(text: string): RigOutput | null {
  const [, name, turn, size = '1', unit = 'counts'] = OUTPUT.exec(text) ?? [];
  const isSound = name && Number(turn ?? 1) > 0 && Number(size) > 0 && Number.isFinite(Number(size));
  return isSound ? { name, countsPerTurn: turn ? Number(turn) : null, countSize: Number(size), unit } : null;
}

/** Null unless the line is whole, which its full stop shows. */
export function readRigLine(line: string): BoardRig | null {
  if (!line.startsWith('Rig: ') || !line.endsWith('.')) return null;
  const [head, ...rest] = line.slice(0, -1).split('; output ');
  const [, name, tickUs, inputName, low, high, unit = ''] = HEAD.exec(head) ?? [];
  const outputs = rest.flatMap((text) => readOutput(text) ?? []);
  const isWhole = outputs.length === rest.length && outputs.length > 0 && outputs.length <= MOST_OUTPUTS;
  if (!name || !isWhole || Number(tickUs) === 0 || Number(high) === 0) return null;
  const input = { name: inputName, unit, low: Number(low), high: Number(high) };
  return { name, tickUs: Number(tickUs), input, outputs };
}
