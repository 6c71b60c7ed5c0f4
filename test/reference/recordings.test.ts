import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { codesOf } from '../support/analysis';
import { bodeterm, json, numbersIn } from '../support/cli';
import { scratch } from '../support/scratch';
import { truth } from '../support/sweep';
import { AppWindow } from '../support/window';

// Other people's recordings, and an independent generator, which are not ours to publish.
const folder = process.env.BODETERM_REFERENCE;
const at = (...parts) => resolve(folder, ...parts);
const analyze = (...words) => json(['analyze', ...words]).runs[0];

function generate(code) {
  const out = scratch();
  const env = { ...process.env, PYTHONPATH: at('tools'), PYTHONDONTWRITEBYTECODE: '1' };
  execFileSync('python3', ['-c', `from reference_sweep import *\n${code}`], { cwd: out, env });
  return out;
}

const sweeps = [];
const fullSweep = (seed) => (sweeps[seed] ??= generateSweep(seed));

function generateSweep(seed) {
  const out = generate(
    `log, rows = sweep(FULL_SWEEP, ${seed})\nPath('s.log').write_bytes(encode(log))\nPath('truth').write_text(table(rows))`,
  );
  return { log: join(out, 's.log'), truth: numbersIn(readFileSync(join(out, 'truth'), 'utf8')) };
}

function errorsOf(run, truth) {
  expect(run.trials.map((trial) => trial.frequencyHz)).toEqual(truth.map(([hz]) => hz));
  return run.trials.flatMap((trial, i) =>
    trial.outputs.map((output, k) => ({
      ratio: Math.abs(output.magnitude / truth[i][1 + 2 * k] - 1),
      lag: Math.abs(output.phaseLagDeg - truth[i][2 + 2 * k]),
      output,
    })),
  );
}

const worst = (errors, kind) => Math.max(...errors.map((error) => error[kind]));

describe.skipIf(!folder)('reference data (needs BODETERM_REFERENCE)', () => {
  it('the sweep is within 0.25% rms, 1% and 0.7 degrees, and 90% to 99% of intervals hold the truth', () => {
    const errors = [1, 2, 3, 4].flatMap((seed) => {
      const { log, truth } = fullSweep(seed);
      const own = errorsOf(analyze(log), truth);
      expect(Math.sqrt(own.reduce((sum, { ratio }) => sum + ratio ** 2, 0) / own.length)).toBeLessThan(
        0.0025,
      );
      return own;
    });
    expect(worst(errors, 'ratio')).toBeLessThan(0.01);
    expect(worst(errors, 'lag')).toBeLessThan(0.7);
    for (const holds of [
      ({ ratio, output }) => ratio < (1.96 * output.magnitudeSigma) / output.magnitude,
      ({ lag, output }) => lag < 1.96 * output.phaseSigmaDeg,
    ]) {
      expect(errors.filter(holds).length / errors.length).toBeGreaterThan(0.9);
      expect(errors.filter(holds).length / errors.length).toBeLessThan(0.99);
    }
  });

  it('the fit recovers gain and time constant within 1%, and delay within 0.1 ms', () => {
    const { outputs } = json(['fit', fullSweep(1).log, '--model', 'motor', '--nominal-volts', '8']);
    [
      [0.09, 0.06],
      [0.086, 0.066],
    ].forEach(([gain, timeConstantS], k) => {
      const { parameters } = outputs[k];
      expect(Math.abs(parameters.gain / gain - 1)).toBeLessThan(0.01);
      expect(Math.abs(parameters.timeConstantS / timeConstantS - 1)).toBeLessThan(0.01);
      expect(Math.abs(parameters.delayS - 0.001)).toBeLessThan(1e-4);
    });
  });

  it("the real motor's model has the right gain and lag, and is called poor", () => {
    const flags = ['--time', 'time_s', '--input', 'pwm', '--output', 'position_counts'];
    const [{ parameters, poor }] = json(['fit', at('data/arduino-motor-sweep'), ...flags]).outputs;
    const modelled = truth(
      { gain: parameters.gain, tau: parameters.timeConstantS, delay: parameters.delayS },
      2.9117,
    );
    expect([
      Math.abs(modelled.magnitude / 6.924 - 1) < 0.2,
      Math.abs(modelled.lagDeg - 337.8) < 20,
      poor,
    ]).toEqual([true, true, true]);
  });

  it('all 18 saved forms give the truth', () => {
    const out = scratch();
    execFileSync('python3', [at('tools/reference_sweep.py'), out, '--forms']);
    const truth = numbersIn(readFileSync(join(out, 'forms.truth.txt'), 'utf8'));
    const forms = readdirSync(out).filter((name) => !name.includes('truth'));
    expect(forms).toHaveLength(18);
    for (const name of forms) {
      const errors = errorsOf(analyze(join(out, name)), truth);
      expect(worst(errors, 'ratio'), name).toBeLessThan(0.01);
      expect(worst(errors, 'lag'), name).toBeLessThan(0.7);
    }
  });

  it("the real course log splits into the files that the course's parser made", () => {
    const out = scratch({ 'run527.log': readFileSync(at('data/course-robot/run527.log')) });
    expect(bodeterm(['parse', 'run527'], out).status).toBe(0);
    const names = readdirSync(join(out, 'run527')).filter((name) => name !== 'files.txt');
    const hash = (name) =>
      createHash('sha256')
        .update(readFileSync(join(out, 'run527', name)))
        .digest('hex');
    expect(names.map((name) => `${hash(name)}  ${name}\n`).join('')).toBe(
      readFileSync(at('data/course-robot/run527.sha256'), 'utf8'),
    );
    expect(analyze(join(out, 'run527')).trials.map((trial) => trial.frequencyHz)).toEqual([
      null,
      null,
      null,
      null,
    ]);
  });

  it('the window shows that log against time, as no sinusoids, with a battery warning', async () => {
    const window = await AppWindow.open([at('data/course-robot/run527.log')]);
    onTestFinished(() => window.close());
    await expect.poll(() => window.text('.banner')).toContain('4.01 V');
    await window.button('See the trials against time').click();
    for (const name of ['f000', 'f001', 'f002', 'f003']) {
      await window.page.getByRole('combobox', { name: 'Trial' }).selectOption(name);
      await window.page.waitForSelector(`.canvas[aria-label="Trial: run527 ${name}"] .js-line`, {
        state: 'attached',
      });
      expect(await window.text('.panel')).toContain('No Bode point');
    }
  });

  it('the real motor matches independent fits within 3% and 3 degrees', () => {
    const run = analyze(
      at('data/arduino-motor-sweep'),
      '--time',
      'time_s',
      '--input',
      'pwm',
      '--output',
      'position_counts',
    );
    const near = (hz) => run.trials.find((trial) => Math.abs(trial.frequencyHz / hz - 1) < 0.002);
    const expected = [
      ...readFileSync(at('data/README.md'), 'utf8').matchAll(/^\| ([\d.]+) \| ([\d.]+) \| ([\d.]+) \|$/gm),
    ];
    expect([expected.length, run.trials.length]).toEqual([8, 25]);
    for (const [, hz, magnitude, lagDeg] of expected) {
      expect(Math.abs(near(hz).outputs[0].magnitude / magnitude - 1)).toBeLessThan(0.03);
      expect(Math.abs(near(hz).outputs[0].phaseLagDeg - lagDeg)).toBeLessThan(3);
    }
    expect([near(0.1667).flagged, near(15.9114).flagged]).toEqual([true, true]);
    for (const hz of [28.2171, 37.5947, 50.1])
      expect(codesOf({ warnings: [], trials: [near(hz)] })).toContain('near-nyquist');
  });

  it('the real chirp matches a direct Fourier sum', () => {
    const flags = ['--time', '1', '--input', 'voltage', '--output', 'velocity', '--time-unit', '8000Hz'];
    const { points } = analyze(at('data/odrive-chirp/chirp1.csv'), ...flags).trials[0].curves[0];
    for (const [hz, magnitude, lagDeg] of [
      [5, 18.1, 8],
      [10, 18, 16],
    ]) {
      const point = points.reduce((a, b) =>
        Math.abs(a.frequencyHz - hz) < Math.abs(b.frequencyHz - hz) ? a : b,
      );
      expect(point.magnitude / magnitude).toBeCloseTo(1, 1.5);
      expect(Math.abs(point.phaseLagDeg - lagDeg)).toBeLessThan(1);
      expect(point.coherence).toBeGreaterThan(0.99);
    }
  });
});
