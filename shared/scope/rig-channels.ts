import type { BoardRig } from '../common/board-rig';
import { hasCourseColumns } from '../common/course-rig';
import { withUnit } from '../reading/readers/reader';

/** The clock has no name, as in the course's rows, which need none at all. */
export function rigHeader(rig: BoardRig): string[] | null {
  if (hasCourseColumns(rig)) return null;
  return ['', ...[...rig.outputs, rig.input].map(({ name, unit }) => withUnit(name, unit))];
}

/** An encoder's counts stay counts. */
export function inRigUnits(values: number[], rig: BoardRig | null): number[] {
  if (!rig || rig.outputs.every(({ countSize }) => countSize === 1)) return values;
  return values.map((value, column) => value * (rig.outputs[column - 1]?.countSize ?? 1));
}
