import { expect, it } from 'vitest';
import { settingsSchema } from '../../../shared/app/settings';
import { prefixed } from '../../../shared/common/text';
import { designLoop } from '../../../shared/control/design';
import { firmwareText } from '../../../shared/control/design-text';
import { COURSE_FIRMWARE } from '../../../shared/control/firmware';
import { designMove } from '../../../shared/control/move/design';
import { moveTask } from '../../../shared/control/move/task';
import { seededRandom } from '../../../shared/maths/random';
import { fitRuns } from '../../../shared/model/fit-runs';
import { keeping, keptFor } from '../../../shared/model/likeness';
import { modelLatex, modelMathml } from '../../../shared/model/typeset';
import { bodeFigure } from '../../../shared/plots/bode';
import { PLAIN_UNITS } from '../../../shared/plots/bode-axes';
import { LIGHT } from '../../../shared/plots/figure';
import { analyse } from '../../support/analysis';
import { fitFiles, steps } from '../../support/gear-motor';
import { sweepBytes, WHEELS } from '../../support/sweep';

const AUTO = { model: 'auto', poles: 3, zeros: 0, nominalVolts: 8 };
const HZ = [1.1, 1.7, 2.6, 3.9, 5.3, 7.1, 9.4];
const run = await analyse(sweepBytes(HZ, { volts: 8 }));
const [left] = fitRuns([run], AUTO).outputs;

it('calls a perfect sweep a good motor, and typesets it', () => {
  expect([left.model, left.verdict.tone, left.warnings]).toEqual(['motor', 'good', []]);
  expect(left.cornerHz).toBeCloseTo(1 / (2 * Math.PI * WHEELS[0].tau), 1);
  expect(modelLatex(left)).toMatch(/^\\frac\{0\.0(8|799)\d*\}\{s\\,\(0\.0(5|499)\d*\\,s \+ 1\)\}\\,e\^/);
  expect(modelMathml(left)).toMatch(/^<math.*<mfrac>/);
});

it('takes a speed for first order, and shows no number for what a wrong form cannot tell', () => {
  const rate = (output, hz) => ({
    ...output,
    magnitude: output.magnitude * hz,
    magnitudeSigma: 0.001 * output.magnitude * hz,
    phaseLagDeg: output.phaseLagDeg - 90,
  });
  const trials = run.trials.map((trial) => ({
    ...trial,
    outputs: trial.outputs.map((output) => rate(output, trial.frequencyHz)),
  }));
  const fitted = (model) => fitRuns([{ ...run, trials }], { ...AUTO, model }).outputs[0];
  expect(fitted('auto').model).toBe('first-order');
  expect(fitted('motor').verdict.tone).toBe('bad');
  expect(modelLatex(fitted('motor'))).toContain('\\frac{K}');
});

/** A Bode table of a ratio of polynomials, rounded as an instrument would. */
function tableOf(numerator, denominator) {
  const at = (polynomial, w) => polynomial.reduce(([re, im], next) => [next - im * w, re * w], [0, 0]);
  const rows = Array.from({ length: 40 }, (_, k) => {
    const hz = 0.5 * 1.15 ** k;
    const [top, bottom] = [numerator, denominator].map((polynomial) => at(polynomial, 2 * Math.PI * hz));
    const phaseRad = Math.atan2(top[1], top[0]) - Math.atan2(bottom[1], bottom[0]);
    const decibels = 20 * Math.log10(Math.hypot(...top) / Math.hypot(...bottom));
    return `${hz.toFixed(4)},${decibels.toFixed(2)},${((180 * phaseRad) / Math.PI).toFixed(1)}\n`;
  });
  return analyse(`Frequency (Hz),Gain (dB),Phase (deg)\n${rows.join('')}`, {}, 'filter.csv');
}

it.each([
  ['a high-pass', [1, 0], [1, 60]],
  ['a band-pass', [30, 0], [1, 30, 3600]],
  ['a notch', [1, 6, 3600], [1, 60, 3600]],
  ['a zero in the right half plane', [-75, 3000], [1, 170, 3000]],
])('finds %s in a table, with no warning', async (_, numerator, denominator) => {
  const table = await tableOf(numerator, denominator);
  const [{ verdict, warnings, transferFunction }] = fitRuns([table], AUTO).outputs;
  const near = (values) =>
    values.map((value) => expect.toSatisfy((own) => Math.abs(own - value) <= 0.01 * Math.abs(value)));
  expect([table.warnings, warnings, verdict.tone]).toEqual([[], [], 'good']);
  expect(transferFunction).toMatchObject({ numerator: near(numerator), denominator: near(denominator) });
});

it('keeps a notch of full depth, though one of its coefficients is 0', async () => {
  const [{ transferFunction, poor }] = fitRuns([await tableOf([1, 0, 3600], [1, 240, 3600])], AUTO).outputs;
  expect([poor, transferFunction.numerator.length]).toEqual([false, 3]);
  expect(transferFunction.denominator[1] / 240).toBeCloseTo(1, 2);
});

it('calls the model of an encoder that only flickers no response, and designs nothing for it', async () => {
  const random = seededRandom(3);
  const rows = steps().commands.map((command, i) => `${2 * i},${command},${Math.round(random())}\n`);
  const { outputs } = await fitFiles({ 'dead.csv': `time (ms),pwm,position\n${rows.join('')}` }, 'auto');
  expect(outputs[0]).toMatchObject({ poor: true, verdict: { tone: 'bad', headline: 'No response' } });
  const task = moveTask(outputs[0], COURSE_FIRMWARE, {});
  expect(() => designMove(outputs[0], task, null)).toThrow(/not to be used. No response/);
});

it('fits the good wheel when the other encoder is dead, and draws its points as sound', async () => {
  const half = await analyse(sweepBytes(HZ, { wheels: [WHEELS[0], { ...WHEELS[1], gain: 0 }] }));
  const { outputs } = fitRuns([half], AUTO);
  expect(outputs.map(({ name, verdict }) => [name, verdict.tone])).toEqual([['left', 'good']]);
  expect(outputs[0].parameters.gain / WHEELS[0].gain).toBeCloseTo(1, 2);
  const shown = { id: 'a', run: half, colour: 0, excluded: [] };
  const drawn = bodeFigure([shown], { units: PLAIN_UNITS, spread: false }, LIGHT).data.filter(
    ({ text }) => text,
  );
  const isOpen = ({ legendgroup, marker }) => `${legendgroup} ${marker.symbol.endsWith('open')}`;
  expect([...new Set(drawn.map(isOpen))]).toEqual(['left false', 'right true']);
});

it('is not disturbed by a run with no points', () => {
  const empty = { ...run, simulated: true, magnitudeUnit: 'other', trials: [] };
  expect(fitRuns([empty, run], AUTO)).toEqual(fitRuns([run], AUTO));
});

it('passes on the warning of an output that counts backwards', () => {
  const warnings = [{ code: 'reversed-output', message: 'left counts backwards' }];
  expect(fitRuns([{ ...run, warnings }], AUTO).warnings).toEqual(['left counts backwards']);
});

it("gives firmware gains in the run's own counts", async () => {
  const own = await analyse(sweepBytes(HZ), { columns: { countsPerTurn: 400 } });
  const [model] = fitRuns([own], AUTO).outputs;
  const design = designLoop(
    model,
    [],
    AUTO,
    { kp: 400 / Math.PI, ki: 0, kd: 0 },
    { firmware: COURSE_FIRMWARE, stepSize: 1 },
  );
  expect(firmwareText(design, model.magnitudeUnit, 1560)).toContain('400 a turn:\ncommand = 2 * e');
});

it('offers a choice again only to much the same response', () => {
  const kept = keeping([], left, { kp: 1 });
  const times = (factor) => ({
    ...left,
    points: left.points.map((point) => ({ ...point, magnitude: factor * point.magnitude })),
  });
  const offered = [times(1.1), times(2), { ...left, magnitudeUnit: 'other' }].map(
    (other) => keptFor(kept, other)?.kp,
  );
  expect(offered).toEqual([1, undefined, undefined]);
  expect(keeping(kept, times(1.1), { kp: 2 })).toHaveLength(1);
});

it('ties gains that were stored with no plant to the files that were open then', () => {
  const first = settingsSchema.parse({ version: 1, workspace: [{ paths: ['a.log'], runs: [] }] });
  const later = settingsSchema.parse({ ...first, workspace: [{ paths: ['b.log'], runs: [] }] });
  expect(later.view.untiedPaths).toEqual(['a.log']);
});

it.each([
  [0.0561, 's', '56.1 ms'],
  [0.99996, 's', '1.00 s'],
  [2500, 'Hz', '2.50 kHz'],
])('writes %s %s as %s', (value, unit, text) => {
  expect(Object.values(prefixed(value, unit)).join(' ')).toBe(text);
});
