import type { BoardRig } from '../../common/board-rig';
import { COURSE } from '../../common/course';
import { significant, unusedName } from '../../common/text';
import type { Warning } from '../../common/warnings';
import { type Block, STAMP } from '../text/block';
import type { Mark } from '../text/numbers';
import { isCoarse } from './coarse-clock';
import { type ColumnChoice, mergedChoice, type WrittenColumns } from './column-choice';
import { type ColumnQuestion, questionAbout, signatureOf } from './column-question';
import { assignRoles, type Roles } from './column-roles';
import { rigScaling } from './rig-columns';
import { WHEEL_COLUMNS } from './robot-columns';
import { assumptions, isAsShipped, isSettled, isStillRobot, outputsAreWheels } from './robot-reading';
import { type Scaling, scalingOf } from './scaling';
import { isAngleName, unitOf } from './signal-columns';
import { tableNotes } from './table-notes';
import { finite, shapeOf, type TableShape, type Verdicts } from './table-shape';
import { secondsPerTick } from './time-unit';
import { isTurnedRound, type TurnOptions, turnedRoundText } from './turned-round';
import { findWrap, spanOf } from './wraps';

export interface LayoutOptions extends TurnOptions {
  columns?: ColumnChoice;
  /** Earlier answers, by `ColumnQuestion.signature`. */
  remembered?: Record<string, ColumnChoice>;
  /** For rows in the course's layout. */
  countsPerTurn?: number;
  outputNames?: string[];
}

/** What a time column needs before its rows have times. */
interface ClockKind {
  /** Times of day, which begin again at midnight. */
  isWall: boolean;
  /** Only its whole seconds can be believed. */
  dropsFractions: boolean;
  /** Rows are spaced evenly between its ticks. */
  isCoarse: boolean;
}

/** Which columns hold what. Columns count from 0. */
export interface Layout extends Omit<Scaling, 'factors' | 'text'> {
  signature: string;
  /** The rig that the board announced, if these are its rows. */
  rig?: BoardRig;
  /** Fields in a whole row. */
  width: number;
  /** The field that each column is, or `STAMP`. */
  fields: number[];
  thousands: Mark | null;
  /** What its trial files must say of themselves. Null for rows in the course's layout or their rig's. */
  written: WrittenColumns | null;
  /** Null where rows are counted, each being a tick. */
  time: number | null;
  clock: ClockKind;
  /** Null where the input is `step` throughout. */
  input: number | null;
  step: number;
  /** `factor` is negative for an output that is turned round. */
  outputs: { column: number; name: string; factor: number; wrap: number | null }[];
  inputName: string;
  secondsPerTick: number;
  description: string;
  /** What was taken on trust, and where the table contradicts itself. */
  notes: Warning[];
  /** False for the wider rows of the course's other sketches, whose command may come from feedback. */
  openLoop: boolean;
  /** True for a rig's rows, and for the first robot's bare ones once their motion has shown that they are. */
  isConfirmed: boolean;
  /** What to show a user who wants to choose otherwise. Missing for rows that are beyond doubt. */
  question?: ColumnQuestion;
}

function clockKindOf(shape: TableShape, { time, timeUnit }: Roles): ClockKind {
  if (time === null || shape.robot?.stepUs) return { isWall: false, dropsFractions: false, isCoarse: false };
  const wall = shape.wallClocks[time];
  const dropsFractions = !!wall?.hasDoubtfulFractions;
  // A monitor stamps rows as they arrive, in bursts, and not as they were measured.
  const mayBeHosts = timeUnit.unit === 's' || !!timeUnit.assumedFrom;
  const isArrival = shape.fields[time] === STAMP && shape.header?.names[time] === undefined;
  return {
    isWall: !!wall,
    dropsFractions,
    isCoarse: dropsFractions || isArrival || isCoarse(shape.valuesOf(time), mayBeHosts),
  };
}

/** A robot's counts wrap at 16 bits if at all, which is undone for any output. */
function wrapsOf(
  shape: TableShape,
  { input, outputs }: Roles,
  wrap: number | undefined,
  isRobot: boolean,
): (number | null)[] {
  if (wrap === 0 || (isRobot && !wrap)) return outputs.map(() => null);
  const drive = input === null ? new Float64Array(1) : shape.valuesOf(input);
  const areAngles = outputs.map((column) => isAngleName(shape, column));
  return outputs.map((column, k) => {
    const values = shape.valuesOf(column);
    const signal = finite(values);
    const beside = signal === values ? drive : drive.filter((_, i) => Number.isFinite(values[i]));
    if (!wrap) return findWrap(signal, beside, areAngles[k]);
    // A speed beside an angle does not wrap with it.
    const isMeant = areAngles[k] || !areAngles.includes(true);
    return isMeant && spanOf(signal) <= 1.01 * wrap ? wrap : null;
  });
}

function outputNamesOf(shape: TableShape, roles: Roles, isRobot: boolean, options: LayoutOptions): string[] {
  const { robot, header, names } = shape;
  const wheelColumns =
    isRobot && robot && !header && outputsAreWheels(robot, roles) ? WHEEL_COLUMNS[robot.kind] : [];
  const wheelNames = options.outputNames ?? COURSE.outputNames;
  const outputNames: string[] = [];
  for (const column of roles.outputs) {
    const name = (wheelNames[wheelColumns.indexOf(column)] ?? names[column]) || `column ${column + 1}`;
    outputNames.push(unusedName(name, (candidate) => outputNames.includes(candidate)));
  }
  return outputNames;
}

function describe(
  { names, wallClocks }: TableShape,
  roles: Roles,
  wraps: (number | null)[],
  scaling: Scaling,
): string {
  const { time, timeUnit, input, outputs, choice } = roles;
  const clock =
    time === null
      ? `${significant(choice.rateHz ?? 0, 6)} rows a second`
      : `${names[time]} (${wallClocks[time] ? 'time of day' : timeUnit.unit})`;
  const drive = input === null ? `a step of ${choice.step} at the first row` : names[input];
  const outputList = outputs.map(
    (column, k) => names[column] + (wraps[k] ? ` wrapping at ${significant(wraps[k], 10)}` : ''),
  );
  return `time: ${clock}; input: ${drive}; outputs: ${outputList.join(', ')} (${scaling.text})`;
}

/** Trial files have the table's columns under the names in use, with wraps undone and times as plain numbers. */
function writtenColumns(
  shape: TableShape,
  roles: Roles,
  used: ColumnChoice,
  shownNames: Map<number | null, string>,
  width: number,
): WrittenColumns {
  const names = shape.names.slice(0, width).map((name, column) => shownNames.get(column) ?? name);
  const units = shape.header?.units ? names.map((_, column) => shape.header?.units?.[column] ?? '') : null;
  return { header: { names, units }, choice: { ...roles.choice, ...used, wrap: 0 } };
}

/** Decides what a block's columns hold and how they are scaled. Throws if the rows cannot be used. */
export function resolveLayout(
  block: Block,
  asCourse: boolean,
  options: LayoutOptions,
  verdicts: Verdicts,
): Layout {
  const shape = shapeOf(block, asCourse, verdicts);
  const { header, names, rig } = shape;
  const signature = signatureOf(shape);
  const settled = !!rig || isSettled(shape.robot);
  const remembered = settled ? undefined : options.remembered?.[signature];
  const choice = mergedChoice(shape.written, remembered, options.columns);
  const roles = assignRoles(shape, choice);
  const { time, input, outputs } = roles;
  const robot = shape.robot && isStillRobot(shape.robot, roles) ? shape.robot : null;

  const knowsCounts = robot?.kind === 'plain' && choice.scale === undefined;
  const countsPerTurn =
    choice.countsPerTurn ?? (knowsCounts ? (options.countsPerTurn ?? COURSE.countsPerTurn) : null);
  const inCounts = robot?.kind === 'speeds' && outputsAreWheels(robot, roles);
  const units = outputs.map((column) => unitOf(shape, column));
  const isRescaled = countsPerTurn !== null || choice.scale !== undefined;
  const announced = rig && !isRescaled ? rigScaling(rig, input, outputs) : null;
  const scaling =
    announced ??
    scalingOf(input === null ? null : unitOf(shape, input), units, {
      countsPerTurn,
      scale: choice.scale,
      inCounts,
    });
  const wraps = wrapsOf(shape, roles, choice.wrap, !!robot);
  const outputNames = outputNamesOf(shape, roles, !!robot, options);
  const inputName = input === null ? 'step' : robot && !header ? 'command' : names[input];
  const fields = shape.fields.filter((field, column) => field !== STAMP || column === 0 || column === time);
  const shownNames = new Map([
    [input, inputName],
    ...outputs.map((column, k) => [column, outputNames[k]] as const),
  ]);
  const used = { countsPerTurn: countsPerTurn ?? undefined, scale: countsPerTurn ? undefined : choice.scale };
  const isAsAnnounced = announced && outputs.length === rig?.outputs.length;
  const isBare = (isAsAnnounced || (robot && !header && isAsShipped(robot, roles))) && !choice.wrap;
  const assumed = shape.robot ? assumptions(shape.robot, roles, choice, countsPerTurn) : undefined;
  const guess = { ...roles.choice, countsPerTurn: used.countsPerTurn, wrap: choice.wrap };
  return {
    ...scaling,
    signature,
    rig,
    width: shape.fieldCount,
    fields,
    thousands: block.thousands,
    written: isBare ? null : writtenColumns(shape, roles, used, shownNames, fields.length),
    time,
    clock: clockKindOf(shape, roles),
    input,
    step: choice.step ?? 0,
    outputs: outputs.map((column, k) => ({
      column,
      name: outputNames[k],
      factor: scaling.factors[k] * (isTurnedRound(outputNames[k], k, options) ? -1 : 1),
      wrap: wraps[k],
    })),
    inputName,
    secondsPerTick: secondsPerTick(roles.timeUnit.unit),
    description: describe(shape, roles, wraps, scaling) + turnedRoundText(outputNames, options),
    notes: [
      ...(announced ? [] : tableNotes(shape, roles, choice, wraps)),
      ...(assumed ? [{ code: 'assumed-columns' as const, message: assumed }] : []),
    ],
    isConfirmed: !!rig || (settled && !header && robot?.verdict === 'confirmed'),
    question: settled ? undefined : questionAbout(shape, guess),
    openLoop: !robot || robot.kind === 'speeds' || names.length === 4 || choice.input !== undefined,
  };
}
