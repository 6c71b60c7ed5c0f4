import { type BoardRig, COURSE_RIG, rigLine } from './board-rig';
import { COURSE } from './course';

/** Whether its rows are just those of the course's sketch. A board that announces no rig is taken for the course's. */
export function hasCourseColumns(rig: BoardRig | null | undefined): boolean {
  return (
    !rig || rigLine({ ...rig, name: COURSE_RIG.name, tickUs: COURSE_RIG.tickUs }) === rigLine(COURSE_RIG)
  );
}

export function isCourseRobot(rig: BoardRig | null | undefined): boolean {
  return hasCourseColumns(rig) || rig?.name === COURSE_RIG.name;
}

/** The readings under which a battery is low, and has collapsed. Another rig's board watches its own. */
export function batteryLimits(rig: BoardRig | null | undefined): {
  rechargeVolts: number;
  collapseVolts: number;
} {
  return isCourseRobot(rig) ? COURSE : { rechargeVolts: 0, collapseVolts: 0 };
}

/** Equal for rigs whose trials can share a run. */
export function rigKey(rig: BoardRig | null | undefined): string {
  return rig && !hasCourseColumns(rig) ? rigLine(rig) : '';
}
