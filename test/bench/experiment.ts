import { pointsOf } from '../../shared/analysis/compare/points';
import { measurementDurationS } from '../../shared/board/measurement';
import { DEFAULT_PLAN, planFrequenciesHz, sweepDurationS } from '../../shared/board/plan';
import { COURSE_RIG } from '../../shared/common/board-rig';
import { motorBench } from '../support/announced';
import { fitFiles, robotLog, sine } from '../support/gear-motor';
import { bytesOf, truth } from '../support/sweep';
import { report } from './measure';

const MOTOR = { gain: 0.09, timeConstantS: 0.06, delayS: 0.003, friction: 20, deadBand: 0, offset: 0 };
const SEEDS = [1, 2, 3, 4, 5, 6];
/** The usual sweep, and ever shorter ones over its band. */
const SWEEPS = [
  [3, 3],
  [6, 3],
  [6, 5],
  [12, 5],
  [12, 10],
  [24, 10],
  [24, 20],
].map(([count, cycles]) => ({
  ...DEFAULT_PLAN,
  count,
  cycles,
}));

const rms = (values) => Math.sqrt(values.reduce((sum, value) => sum + value ** 2, 0) / values.length);
const percent = (share) => `${(100 * share).toFixed(2)}%`;

/** The rms errors of the Bode points against the friction-free response, and of the gain and time constant. */
async function errorsOf(logOf) {
  const [points, parameters] = [[], []];
  for (const seed of SEEDS) {
    const { runs, outputs } = await fitFiles({ 'a.log': await logOf(seed) }, 'motor-friction');
    for (const { name, parameters: found } of outputs) {
      parameters.push(...['gain', 'timeConstantS'].map((key) => found[key] / MOTOR[key] - 1));
      for (const { frequencyHz, magnitude, lagDeg } of pointsOf(runs[0], name)) {
        const exact = truth({ gain: MOTOR.gain, tau: MOTOR.timeConstantS, delay: MOTOR.delayS }, frequencyHz);
        points.push(Math.hypot(magnitude / exact.magnitude - 1, ((lagDeg - exact.lagDeg) * Math.PI) / 180));
      }
    }
  }
  return { points: rms(points), parameters: rms(parameters) };
}

function sweepLog(plan, seed) {
  const trials = planFrequenciesHz(plan).map((hz) => ({
    ...sine(hz, plan.amplitude, plan.waitS + plan.cycles / hz),
    skipped: 500 * plan.waitS,
  }));
  return robotLog(MOTOR, trials, { seed, wander: 0.3 });
}

async function quickLog(seed) {
  const bench = motorBench([MOTOR, MOTOR], { seed });
  await bench.measure('quick');
  return bytesOf(bench.lines);
}

export async function benchExperiment() {
  const quick = { seconds: measurementDurationS('quick', COURSE_RIG), ...(await errorsOf(quickLog)) };
  const line = (what, { seconds, points, parameters }) =>
    `${what}: ${seconds.toFixed(1)} s; points ${percent(points)}; gain and time constant ${percent(parameters)}`;
  const lines = [line('Quick', quick)];
  const sweeps = [];
  for (const plan of SWEEPS) {
    sweeps.push({ seconds: sweepDurationS(plan), ...(await errorsOf((seed) => sweepLog(plan, seed))) });
    lines.push(line(`${plan.count} frequencies of ${plan.cycles} cycles`, sweeps.at(-1)));
  }
  for (const key of ['points', 'parameters']) {
    const equal = sweeps.find((sweep) => sweep[key] <= quick[key]);
    lines.push(`The shortest sweep with ${key} as good: ${equal ? `${equal.seconds.toFixed(0)} s` : 'none'}`);
  }
  report(
    'Motor time and rms error, on a simulated motor with 20 units of friction',
    lines.join('\n  '),
    'Quick takes at most 20 s, and is within 1%',
    quick.seconds <= 20 && quick.points < 0.01 && quick.parameters < 0.01,
  );
}
