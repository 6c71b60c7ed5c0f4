import { COUNTS_PER_COMMAND, COURSE } from '../../common/course';
import { RADIANS_PER_COMMAND, ratioUnit } from '../../common/run';
import { significant, unusedName } from '../../common/text';
import type { Block } from '../text/block-reader';
import { assignRoles, type ColumnChoice, type ColumnQuestion, signatureOf } from './column-roles';
import { WHEEL_COLUMNS } from './robot-columns';
import { assumptions, isSettled, isStillRobot, outputsAreWheels } from './robot-reading';
import { shapeOf, type Verdicts } from './table-shape';
import { secondsPerTick } from './time-unit';
import { isTurnedRound, type TurnOptions, turnedRoundText } from './turned-round';

export interface LayoutOptions extends TurnOptions {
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
  /** `sign` is -1 for an output that is turned round. */
  outputs: { column: number; name: string; sign: 1 | -1 }[];
  inputName: string;
  secondsPerTick: number;
  /** Output units to one raw unit. */
  scale: number;
  outputUnit: 'rad' | 'own units';
  countsPerTurn: number | null;
  magnitudeUnit: string;
  description: string;
  assumedTimeUnit: boolean;
  /** What else was taken on trust, in words. */
  assumed?: string;
  /** False for the wider rows of the course's other sketches, whose command may come from feedback. */
  openLoop: boolean;
  /** What to show a user who wants to choose otherwise. Missing for rows that are beyond doubt. */
  question?: ColumnQuestion;
}

/** Decides what a block's columns hold and how they are scaled. Throws if the rows cannot be used. */
export function resolveLayout(
  block: Block,
  asCourse: boolean,
  options: LayoutOptions,
  verdicts: Verdicts,
): Layout {
  const shape = shapeOf(block, asCourse, verdicts);
  const { header, names } = shape;
  const signature = signatureOf(shape);
  const settled = isSettled(shape.robot);
  const choice = { ...(settled ? {} : options.remembered?.[signature]), ...options.columns };
  const roles = assignRoles(shape, choice);
  const { time, input, outputs, timeUnit, assumedTimeUnit, question } = roles;
  const robot = shape.robot && isStillRobot(shape.robot, roles) ? shape.robot : null;

  const knowsCounts = robot?.kind === 'plain' && choice.scale === undefined;
  const counts =
    choice.countsPerTurn ?? (knowsCounts ? (options.countsPerTurn ?? COURSE.countsPerTurn) : null);
  const scale = counts ? (2 * Math.PI) / counts : (choice.scale ?? 1);
  const wheelColumns = robot && !header && outputsAreWheels(robot, roles) ? WHEEL_COLUMNS[robot.kind] : [];
  const wheelNames = options.outputNames ?? COURSE.outputNames;
  const outputNames: string[] = [];
  for (const column of outputs) {
    const name = (wheelNames[wheelColumns.indexOf(column)] ?? names[column]) || `column ${column + 1}`;
    outputNames.push(unusedName(name, (candidate) => outputNames.includes(candidate)));
  }
  const inCounts = robot?.kind === 'speeds' && scale === 1 && outputsAreWheels(robot, roles);
  const unscaled = inCounts ? 'counts' : scale === 1 ? 'own units' : `times ${significant(scale)}`;
  const ownUnit = inCounts ? COUNTS_PER_COMMAND : ratioUnit([null], null);
  return {
    signature,
    width: shape.fieldCount,
    names: robot && !header ? null : names,
    time,
    input,
    outputs: outputs.map((column, index) => ({
      column,
      name: outputNames[index],
      sign: isTurnedRound(outputNames[index], index, options) ? -1 : 1,
    })),
    inputName: robot && !header ? 'command' : names[input],
    secondsPerTick: secondsPerTick(timeUnit),
    scale,
    outputUnit: counts ? 'rad' : 'own units',
    countsPerTurn: counts,
    magnitudeUnit: counts ? RADIANS_PER_COMMAND : ownUnit,
    description:
      `time: ${names[time]} (${timeUnit}); input: ${names[input]}; ` +
      `outputs: ${outputs.map((column) => names[column]).join(', ')} ` +
      `(${counts ? `${counts} counts a turn` : unscaled})${turnedRoundText(outputNames, options)}`,
    assumedTimeUnit,
    assumed: shape.robot ? assumptions(shape.robot, roles, choice, counts) : undefined,
    question: settled
      ? undefined
      : { ...question, guess: { ...question.guess, countsPerTurn: counts ?? undefined } },
    openLoop: !robot || robot.kind === 'speeds' || names.length === 4 || choice.input !== undefined,
  };
}
