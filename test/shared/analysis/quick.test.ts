import { expect, it } from 'vitest';
import { pointsOf } from '../../../shared/analysis/compare/points';
import { standingPoints } from '../../../shared/analysis/compare/refined';
import { refine } from '../../../shared/board/refine';
import { planRefinement } from '../../../shared/board/refine-plan';
import { withoutTrials } from '../../../shared/common/run';
import { curvesCsv } from '../../../shared/writing/csv';
import { allTableFiles } from '../../../shared/writing/exports';
import { analyse, codesOf, openFiles } from '../../support/analysis';
import { experimentLines, motorBench, RC, rcCounts } from '../../support/announced';
import { fitFiles } from '../../support/gear-motor';
import { bytesOf, truth } from '../../support/sweep';

const MOTOR = { gain: 0.09, timeConstantS: 0.06, delayS: 0.003, friction: 20, deadBand: 5, offset: 0 };
const MULTISINE = { kind: 'multi', level: 147, peak: 107 };

/** Against the friction-free response in closed form, with ratio and lag together. */
function rmsError(run, { gain, timeConstantS: tau, delayS: delay } = MOTOR) {
  const squares = pointsOf(run, 'left').map(({ frequencyHz, magnitude, lagDeg }) => {
    const exact = truth({ gain, tau, delay }, frequencyHz);
    return (magnitude / exact.magnitude - 1) ** 2 + ((lagDeg - exact.lagDeg) * (Math.PI / 180)) ** 2;
  });
  return Math.sqrt(squares.reduce((a, b) => a + b) / squares.length);
}

it('gives the friction-free response and the motor from a quick measurement, past a corrupted count', async () => {
  const bench = motorBench([MOTOR, MOTOR]);
  await bench.measure('quick');
  const files = {
    'a.log': bytesOf(bench.lines.map((line, i) => (i === 6000 ? line.replace(/ \d/, ' ') : line))),
  };
  const [auto, linear] = [await fitFiles(files, 'auto'), await fitFiles(files, 'motor')];
  expect(codesOf(auto.runs[0])).toEqual(['corrupt-values']);
  expect(rmsError(auto.runs[0])).toBeLessThan(0.01);
  expect([auto.outputs[0].model, auto.outputs[0].verdict.tone]).toEqual(['motor-friction', 'good']);
  for (const { parameters } of [...auto.outputs, ...linear.outputs])
    for (const key of ['gain', 'timeConstantS'])
      expect(Math.abs(parameters[key] / MOTOR[key] - 1)).toBeLessThan(0.01);

  const exported = Object.fromEntries(
    allTableFiles(auto.runs[0], 'deg').map(({ path, bytes }) => [path, bytes]),
  );
  const table = await analyse(exported['fff_a.txt'], {}, 'fff_a.txt');
  expect([table.trials.length, rmsError(table) < 0.01]).toEqual([11, true]);
  const together = await openFiles(
    Object.fromEntries(Object.entries(exported).filter(([path]) => /fff_a.txt|curves/.test(path))),
  );
  expect(together.map(({ run }) => pointsOf(run, 'left').length)).toEqual([11]);
});

it('still tells friction from the dead band after many tones that cannot', async () => {
  const bench = motorBench([MOTOR, MOTOR]);
  await bench.measure('quick');
  for (const frequencyHz of [2.5, 3.5, 4.5, 5.5, 6.5, 8.5, 10.5, 12.5])
    await bench.measure({
      kind: 'tone',
      level: 147,
      peak: 60,
      frequencyHz,
      cycles: Math.round(3 * frequencyHz),
    });
  const { outputs } = await fitFiles({ 'a.log': bytesOf(bench.lines) }, 'auto');
  for (const { parameters, verdict } of outputs) {
    expect(verdict.tone).toBe('good');
    for (const key of ['friction', 'deadBand'])
      expect(Math.abs(parameters[key] - MOTOR[key])).toBeLessThan(1);
  }
});

it('is within 1% for a motor whose fastest line swings by a third of a count', async () => {
  const weak = { ...MOTOR, gain: 0.05, timeConstantS: 0.2, deadBand: 0 };
  for (const seed of [1, 2, 3]) {
    const bench = motorBench([weak, weak], { seed });
    await bench.measure(MULTISINE);
    expect(pointsOf(bench.run(), 'left')).toHaveLength(11);
    expect(rmsError(bench.run(), weak)).toBeLessThan(0.01);
  }
});

it("finds a one-sided rig's time constant, and no stall in an output that settles", async () => {
  const lines = ['jump 127 102', 'multi 127 114'].flatMap((words, k) =>
    experimentLines(RC, words, rcCounts, { startUs: 1e7 * k, volts: 3.3 }),
  );
  const { outputs, runs } = await fitFiles({ 'a.log': bytesOf(lines) }, 'auto');
  expect([codesOf(runs[0]), outputs[0].model]).toEqual([[], 'first-order']);
  expect(outputs[0].parameters.gain / 0.02).toBeCloseTo(1, 2);
  expect(outputs[0].parameters.timeConstantS / 0.02).toBeCloseTo(1, 2);
});

it.each([
  [{ ...MULTISINE, level: 60 }, ['stalled', 'stalled']],
  [{ ...MULTISINE, level: -100 }, []],
  [{ kind: 'tone', level: 100, peak: 100, frequencyHz: 1, cycles: 5 }, ['stalled', 'stalled']],
])('says whether friction has dropped out of %j', async (experiment, codes) => {
  const bench = motorBench([MOTOR, MOTOR]);
  await bench.measure(experiment);
  expect(codesOf(bench.run())).toEqual(codes);
});

it('refines only the wide points, widest first, until all are as narrow as was asked', async () => {
  const motor = { ...MOTOR, delayS: 0.03 };
  const bench = motorBench([motor, motor], { seed: 2 });
  const { end } = await refine(bench, 0.0035);
  const run = bench.run();
  const widths = (own) => {
    const [left, right] = [0, 1].map((k) => standingPoints(own, run.trials[1], k));
    const width = ({ magnitude, magnitudeSigma }) => (1.96 * magnitudeSigma) / magnitude;
    return new Map(left.map((point, k) => [point.frequencyHz, Math.max(width(point), width(right[k]))]));
  };
  const tones = run.trials.slice(2);
  const before = widths(
    withoutTrials(
      run,
      tones.map(({ name }) => name),
    ),
  );
  expect([end, bench.told[1], pointsOf(run, 'left').length]).toEqual(['reached', 'multi 147 107', 11]);
  expect(before.get(tones[0].frequencyHz)).toBe(Math.max(...before.values()));
  for (const { frequencyHz, experiment, outputs, flagged } of tones) {
    expect([before.get(frequencyHz) > 0.0035, experiment.level, flagged]).toEqual([true, 147, false]);
    expect(outputs[0].phaseLagDeg).toBeCloseTo(
      truth({ gain: 1, tau: 0.06, delay: 0.03 }, frequencyHz).lagDeg,
      -1,
    );
  }
  expect(Math.max(...widths(run).values())).toBeLessThanOrEqual(0.0035);
  expect(rmsError(run, motor)).toBeLessThan(0.004);
  expect(curvesCsv(run, 'deg')).toContain(`,${tones[0].name}`);
  expect((await analyse(curvesCsv(run, 'deg'), {}, 'a-curves.csv')).trials[0].curves[0].points).toHaveLength(
    11,
  );

  const { tones: planned, isBounded } = planRefinement(run, bench.rig, 0.0005, 20);
  const seconds = planned.reduce((sum, { cycles, frequencyHz }) => sum + 0.95 + cycles / frequencyHz, 0);
  expect([isBounded, planned.length > 0, seconds <= 20]).toEqual([true, true, true]);
});

it('carries a tone to a line that lies between hundredths of a hertz', async () => {
  const rig = RC.replace('1000 us', '30000 us');
  const lines = ['multi 127 114', 'tone 127 120 0.37 40'].flatMap((words, k) =>
    experimentLines(rig, words, rcCounts, { startUs: 3e8 * k }),
  );
  const run = await analyse(bytesOf(lines));
  const { frequencyHz, magnitude, refinedBy } = standingPoints(run, run.trials[0], 0)[5];
  const [angle, pole] = [2 * Math.PI * frequencyHz * 0.03, Math.exp(-1 / 20)];
  const exact = (0.02 * (1 - pole)) / Math.hypot(Math.cos(angle) - pole, Math.sin(angle));
  expect([frequencyHz, refinedBy, magnitude / exact]).toEqual([0.36667, ['tone00x37'], expect.closeTo(1, 3)]);
});

it('ends refining at the first tone that does not run to its end', async () => {
  const bench = motorBench([MOTOR, MOTOR]);
  await bench.measure(MULTISINE);
  let calls = 0;
  const { end } = await refine({ ...bench, measure: async () => ++calls < 0 }, 0.001);
  expect([end, calls]).toEqual(['stopped', 1]);
});
