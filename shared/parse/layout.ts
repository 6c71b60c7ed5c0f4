import { COURSE } from '../course';
import { RADIANS_PER_COMMAND } from '../run';
import { significant, unusedName } from '../text';
import type { Block } from './block-reader';
import { assignRoles, type ColumnChoice, type ColumnQuestion, signatureOf } from './column-roles';
import { shapeOf } from './table-shape';
import { secondsPerTick } from './time-unit';

export interface LayoutOptions {
  columns?: ColumnChoice;
  /** Earlier answers, by `ColumnQuestion.signature`. */
  remembered?: Record<string, ColumnChoice>;
  /** For rows in the course's layout. */
  countsPerTurn?: number;
  outputNames?: string[];
}

/** Which columns hold what. Columns count from 0. */
export interface Layout {
  signature: string;
  width: number;
  /** The header's names. Null for rows in the course's layout, which need none. */
  names: string[] | null;
  time: number;
  input: number;
  outputs: { column: number; name: string }[];
  inputName: string;
  secondsPerTick: number;
  /** Output units to one raw unit. */
  scale: number;
  outputUnit: 'rad' | 'own units';
  magnitudeUnit: string;
  description: string;
  assumedTimeUnit: boolean;
  /** False for the wider rows of the course's other sketches, whose command may come from feedback. */
  openLoop: boolean;
  /** What to show a user who wants to choose otherwise. Missing for the course's rows. */
  question?: ColumnQuestion;
}

/** Decides what a block's columns hold and how they are scaled. Throws if the rows cannot be used. */
export function resolveLayout(block: Block, asCourse: boolean, options: LayoutOptions): Layout {
  const shape = shapeOf(block, asCourse);
  const { header, names, course } = shape;
  const signature = signatureOf(shape);
  const choice = { ...(course === 'all' ? {} : options.remembered?.[signature]), ...options.columns };
  const { time, input, outputs, timeUnit, assumedTimeUnit, question } = assignRoles(shape, choice);

  const inCounts = course !== 'no' && choice.scale === undefined;
  const counts = choice.countsPerTurn ?? (inCounts ? (options.countsPerTurn ?? COURSE.countsPerTurn) : null);
  const scale = counts ? (2 * Math.PI) / counts : (choice.scale ?? 1);
  const isRobot = !header && (course === 'columns' || course === 'all');
  const wheels = isRobot ? (options.outputNames ?? COURSE.outputNames) : [];
  const outputNames: string[] = [];
  for (const column of outputs) {
    const name = (wheels[column - 1] ?? names[column]) || `column ${column + 1}`;
    outputNames.push(unusedName(name, (candidate) => outputNames.includes(candidate)));
  }
  const inputName = isRobot ? 'command' : names[input];
  const scaling = counts
    ? `${counts} counts a turn`
    : scale === 1
      ? 'own units'
      : `times ${significant(scale)}`;
  return {
    signature,
    width: shape.fieldCount,
    names: course !== 'no' && !header ? null : names,
    time,
    input,
    outputs: outputs.map((column, index) => ({ column, name: outputNames[index] })),
    inputName,
    secondsPerTick: secondsPerTick(timeUnit),
    scale,
    outputUnit: counts ? 'rad' : 'own units',
    magnitudeUnit: counts ? RADIANS_PER_COMMAND : 'output units per input unit',
    description:
      `time: ${names[time]} (${timeUnit}); input: ${names[input]}; ` +
      `outputs: ${outputs.map((column) => names[column]).join(', ')} (${scaling})`,
    assumedTimeUnit,
    question: course === 'all' ? undefined : question,
    openLoop: course === 'no' || names.length === 4 || choice.input !== undefined,
  };
}
