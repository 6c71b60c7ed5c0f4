import type { Law } from '../../common/experiment';
import type { OutputModel } from '../../model/output-model';
import { restCounts } from '../law';
import { CENTRE, CORNERS, caseOf, NOISE_REACH } from './cases';
import { settledRow, simulateMove, type Trace } from './simulate';
import type { MoveTask } from './task';

/** The fitted model's move, and the band that holds those of all the corners of its intervals. */
export interface Prediction extends Trace {
  low: number[];
  high: number[];
  settleS: number | null;
}

/** `strength` is volts over nominal volts. */
export function predictMove(
  model: OutputModel,
  task: MoveTask,
  law: Law,
  strength: number,
  ticks: number,
): Prediction {
  const traces = [CENTRE, ...CORNERS].map((corner) =>
    simulateMove(caseOf(model, task, corner, strength), law, task, ticks),
  );
  const [centre] = traces;
  // The output may come to rest anywhere that the law leaves it alone.
  const room =
    restCounts(task.within) + Math.max(1, (NOISE_REACH * (model.inTime?.sensorNoise ?? 0)) / task.count);
  const edge = (side: 1 | -1): number[] =>
    centre.position.map(
      (_, tick) => side * (room + Math.max(...traces.map(({ position }) => side * position[tick]))),
    );
  const row = settledRow(centre.position, task);
  return { ...centre, low: edge(-1), high: edge(1), settleS: row === null ? null : row * task.tickS };
}
