import { plural } from '../common/text';
import type { Warning } from '../common/warnings';
import { extreme, resolution } from '../maths/statistics';
import type { Recording, Rig } from './recording';

/** A wheel is at rest once it has stood for `rows`, in which its mean speed would have taken it `steps`. */
const REST = { rows: 3, steps: 20 };
/** An encoder that sits on an edge may fall back by one step. */
const RETREAT_STEPS = 1.5;
/** What the input does comes again in each period. Fewer are damaged rows, or a knock. */
const FEWEST_STALLS = 3;
/** An output that ends this share of its range from where it began, and these steps, runs on as a position does. */
const TRAVEL = { share: 0.8, steps: 50 };

/** Whether an output goes on and on one way. Its rounding is then noise, however small its swing. */
export function travels(output: Float64Array): boolean {
  const net = Math.abs(output[output.length - 1] - output[0]);
  return (
    net >
    Math.max(TRAVEL.share * (extreme(output, 1) - extreme(output, -1)), TRAVEL.steps * resolution(output))
  );
}

/** How often an output fails to get any further for a while, and whether it ever goes back. */
function stallsIn(output: Float64Array): { count: number; reverses: boolean } {
  const step = resolution(output);
  const speed = (output[output.length - 1] - output[0]) / output.length;
  const way = Math.sign(speed) || 1;
  const restRows = Math.max(REST.rows, (REST.steps * step) / Math.abs(speed));
  let [furthest, count, reversals, isStalled] = [0, 0, 0, false];
  for (let i = 1; i < output.length; i++) {
    const ahead = way * (output[i] - output[furthest]);
    const goesBack = ahead < -RETREAT_STEPS * step;
    if (ahead > 0) [furthest, isStalled] = [i, false];
    else if (!isStalled && (goesBack || i - furthest >= restRows)) {
      isStalled = true;
      count++;
      if (goesBack) reversals++;
    }
  }
  return { count, reverses: reversals > 0 };
}

/** An offset takes friction out of the response only while the wheel keeps turning one way. */
export function stallFlags({ outputs }: Recording, rig: Rig): Warning[] {
  return outputs.flatMap((output, index): Warning[] => {
    const { count, reverses } = stallsIn(output);
    if (count < FEWEST_STALLS || !(rig.outputUnits[index] === 'rad' || travels(output))) return [];
    const message =
      `${rig.outputs[index].name} ${reverses ? 'stops or turns back' : 'stops, or all but stops,'} ${plural(count, 'time')}, ` +
      'so friction has not dropped out of these points. Raise the offset, or lower the amplitude.';
    return [{ code: 'stalled', message }];
  });
}
