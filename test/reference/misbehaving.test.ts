import { describe, expect, it } from 'vitest';
import { codesOf } from '../support/analysis';
import { bodeterm, json } from '../support/cli';
import { referenceLog } from '../support/reference-motor';
import { judge, shareTrue } from '../support/rig';
import { truth } from '../support/sweep';

// An independent generator of motors that misbehave, which is not ours to publish.
const folder = process.env.BODETERM_REFERENCE;

function generate(name, seed = 1) {
  const { path, motors } = referenceLog(folder, name, seed);
  const [run] = json(['analyze', path]).runs;
  const judged = (point, k, { voltage }) => {
    const { gain, timeConstantS, delayS } = motors[k];
    return judge(point, truth({ gain, tau: timeConstantS, delay: delayS }, point.frequencyHz, voltage));
  };
  const all = run.trials.flatMap((trial) =>
    trial.curves
      ? trial.curves.flatMap(({ points }, k) => points.map((point) => judged(point, k, trial)))
      : trial.outputs.map((output, k) => judged({ ...output, frequencyHz: trial.frequencyHz }, k, trial)),
  );
  return { path, run, errors: all.map(({ error }) => error), held: all.flatMap(({ holds }) => holds) };
}

const frequenciesOf = ({ points, unsoundPoints }) =>
  [...points, ...unsoundPoints].map((point) => point.frequencyHz).sort((a, b) => a - b);

describe.skipIf(!folder)('motors that misbehave (needs BODETERM_REFERENCE)', () => {
  it('a chirp gives points from 1 to 15 Hz only, within 5%, whose intervals hold', () => {
    const logs = [1, 2, 3].map((seed) => generate('chirp.log', seed));
    for (const { run, errors } of logs) {
      expect(errors.length).toBeGreaterThan(45);
      expect(Math.max(...errors)).toBeLessThan(0.05);
      expect(run.trials[0].curves.flatMap(frequenciesOf).filter((hz) => hz < 1 || hz > 15)).toEqual([]);
    }
    expect(shareTrue(logs.flatMap(({ held }) => held))).toBeGreaterThan(0.9);
    const marked = bodeterm(['analyze', logs[0].path]).stdout.match(/not sound/g);
    expect(marked).toHaveLength(logs[0].run.trials[0].curves.flatMap((curve) => curve.unsoundPoints).length);
  });

  it('a multisine gives its 13 lines, within 2% rms', () => {
    const { run, errors } = generate('multisine.log');
    const lines = [5, 7, 9, 11, 13, 17, 21, 25, 31, 37, 43, 51, 59].map((k) => expect.closeTo(k / 4, 2));
    expect(run.trials[0].curves.map(frequenciesOf)).toEqual([lines, lines]);
    expect(errors.length).toBeGreaterThanOrEqual(24);
    expect(Math.hypot(...errors) / Math.sqrt(errors.length)).toBeLessThan(0.02);
  });

  it('a long delay gives 637 degrees at 16 Hz', () => {
    const { run } = generate('long-delay.log');
    expect(Math.abs(run.trials[4].outputs[0].phaseLagDeg - 637)).toBeLessThan(2);
    expect(codesOf(run)).not.toContain('lag-ambiguous');
  });

  it('feedback gives a warning, no point and no model', () => {
    const { path, run, errors } = generate('feedback.log');
    expect([codesOf(run), errors]).toEqual([expect.arrayContaining(['feedback']), []]);
    const { status, stderr } = bodeterm(['fit', path]);
    expect([status, stderr]).toEqual([1, expect.stringContaining('show the controller and not the plant')]);
  });

  it('intervals hold the truth with no wander', () => {
    expect(shareTrue(generate('no-wander.log').held)).toBeGreaterThanOrEqual(0.9);
  });
});
