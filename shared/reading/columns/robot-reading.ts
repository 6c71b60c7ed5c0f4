import { COURSE } from '../../common/course';
import type { ColumnChoice } from './column-choice';
import type { Roles } from './column-roles';
import { COMMAND_COLUMN, TIME_COLUMN, WHEEL_COLUMNS } from './robot-columns';
import type { RobotRows } from './table-shape';

/** Whether the rows are beyond doubt those of the first robot, about which there is nothing to ask. */
export function isSettled(robot: RobotRows | null): boolean {
  if (robot?.kind !== 'plain' || !robot.stepUs || robot.reason) return false;
  const hasCourseClock = Math.abs(robot.stepUs / COURSE.sampleIntervalUs - 1) < 0.1;
  return robot.marked || (hasCourseClock && robot.verdict === 'confirmed');
}

export function outputsAreWheels({ kind }: RobotRows, { outputs }: Roles): boolean {
  return outputs.every((column) => WHEEL_COLUMNS[kind].includes(column));
}

/** Whether the rows would be read the same way with nothing said about them. */
export function isAsShipped(robot: RobotRows, { time, timeUnit, input, outputs }: Roles): boolean {
  const hasItsClock = time === TIME_COLUMN && timeUnit.unit === 'us' && robot.stepUs !== null;
  const hasItsColumns = input === COMMAND_COLUMN && `${outputs}` === `${WHEEL_COLUMNS[robot.kind]}`;
  return hasItsClock && hasItsColumns && robot.verdict !== 'contradicted';
}

/** Without markers, rows are the robot's only while their numbers and the user both allow it. */
export function isStillRobot(robot: RobotRows, roles: Roles): boolean {
  if (robot.marked) return true;
  return robot.verdict !== 'contradicted' && roles.input === COMMAND_COLUMN && outputsAreWheels(robot, roles);
}

/** What was taken on trust in reading these rows as the robot's, and how to overrule it. */
export function assumptions(
  robot: RobotRows,
  roles: Roles,
  choice: ColumnChoice,
  countsPerTurn: number | null,
): string | undefined {
  const change = (flags: string): string => `Choose columns in the window, or ${flags}, changes that.`;
  const choseColumns = choice.input !== undefined || choice.outputs !== undefined;
  const choseScale = choice.countsPerTurn !== undefined || choice.scale !== undefined;
  if (!isStillRobot(robot, roles)) {
    const assumesUnit = !choice.timeUnit && roles.timeUnit.unit === 'us';
    return assumesUnit ? `Time is taken to be in microseconds. ${change('--time-unit')}` : undefined;
  }
  const though = robot.reason ? `, though ${robot.reason}` : '';
  if (robot.kind === 'speeds') {
    const sentences = [
      !choseColumns &&
        `The six columns are read as microseconds, left count, its speed, command, right count and its speed${though}.`,
      !choseScale &&
        outputsAreWheels(robot, roles) &&
        `This robot's counts a turn are not known, so ratios are in counts. ${change('--counts-per-rev')}`,
    ];
    return sentences.filter(Boolean).join(' ') || undefined;
  }
  if (isSettled(robot)) return undefined;
  if (!choseColumns) {
    const scale = countsPerTurn ? ` at ${countsPerTurn} counts a turn` : '';
    return (
      `The columns are taken for the course's robot: time (${roles.timeUnit.unit}), left, right and command${scale}${though}. ` +
      change('--time-unit, --input, --output and --counts-per-rev')
    );
  }
  if (choseScale) return undefined;
  return `The outputs are taken to have ${countsPerTurn} counts a turn, as on the course's robot. ${change('--counts-per-rev or --scale')}`;
}
