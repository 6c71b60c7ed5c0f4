import { applyCommand, planText } from '../../shared/board/plan';
import { InputError } from '../../shared/common/errors';
import type { BoardControl } from '../capture/board-control';
import { until } from '../capture/until';
import type { LiveTable } from './live-table';
import type { MeasureFlags, MeasureName } from './measure-flags';
import { PROCEDURES } from './procedures';

/** The course's sketch is silent for about five seconds before its first trial. */
const FIRST_TRIAL_MS = 15_000;

/** Any sketch that takes g will do, unless the amplitude is to change. */
async function sweep(board: BoardControl, amplitude: number | undefined): Promise<boolean> {
  const { watcher, motors } = board;
  const wanted = board.wantedFromNow();
  let plan = null;
  if (amplitude !== undefined) {
    const rig = (await board.measuring.identify()) ?? undefined;
    if (!watcher.state.plan) throw new InputError('This board takes no plan, so --amplitude cannot be set.');
    const result = applyCommand(watcher.state.plan, planText({ ...watcher.state.plan, amplitude }), rig);
    if ('refusal' in result) throw new InputError(`The ${result.refusal}`);
    plan = result.plan;
  }
  const { trialsBegun } = watcher.state;
  watcher.lastEnd = null;
  if (!wanted() || !(await board.start(plan))) return false;
  const hasBegun = (): boolean => watcher.state.trialsBegun > trialsBegun;
  const isAnswered = (): boolean => hasBegun() || !!watcher.lastEnd || !wanted();
  // A slow rig's first rest is long, but it has said Go by then.
  if (!(await until(isAnswered, FIRST_TRIAL_MS)) && !watcher.state.plan)
    throw new InputError('The board did not answer g.');
  const isOver = (): boolean => !!watcher.lastEnd || (motors.state === 'idle' && !watcher.state.plan);
  await until(() => isOver() || !wanted(), Number.POSITIVE_INFINITY);
  return wanted() && hasBegun() && watcher.lastEnd !== 'stopped';
}

/** Resolves to whether it ran to its end. Asking for it on the command line says that the rig is free to move. */
export async function runMeasure(
  board: BoardControl,
  table: () => LiveTable | undefined,
  name: MeasureName,
  flags: MeasureFlags,
): Promise<boolean> {
  if (name === 'sweep') return sweep(board, flags.amplitude);
  const { measuring } = board;
  const wanted = board.wantedFromNow();
  const rig = await measuring.assumeFree();
  const series = wanted() ? await measuring.beginSeries() : null;
  if (series === null) return false;
  const opened = (): ReturnType<LiveTable['opened']> | undefined => table()?.opened();
  try {
    return await PROCEDURES[name](
      { rig, opened, run: () => opened()?.run, measure: (what) => measuring.measure(what, series) },
      flags,
    );
  } finally {
    measuring.endSeries(series);
  }
}
