import { describe, expect, it } from 'vitest';
import { designLoop } from '../../../shared/control/design';
import { COURSE_FIRMWARE, withoutHold } from '../../../shared/control/firmware';
import { isStable, marginsOf } from '../../../shared/control/margins';
import { controllerOf, firmwareGains, suggestPid } from '../../../shared/control/pid';
import { linearPlant } from '../../../shared/control/plants';
import { sampledMargins } from '../../../shared/control/sampled-loop';
import { stepResponse } from '../../../shared/control/step';
import { suggestGains } from '../../../shared/control/suggest';
import { fitRuns } from '../../../shared/model/fit-runs';
import { inSeries } from '../../../shared/model/transfer-function';
import { LIGHT } from '../../../shared/plots/figure';
import { stepFigure } from '../../../shared/plots/loop';
import { analyse } from '../../support/analysis';
import { numbersIn, octave, printed } from '../../support/cli';
import { sweepBytes, WHEELS } from '../../support/sweep';

const system = (numerator, denominator, delayS = 0) => ({ numerator, denominator, delayS });
const motor = (delayS) => system([0.09], [0.06, 1, 0], delayS);
const pid = (kp, ki = 0, kd = 0) => ({ kp, ki, kd });
const T = 0.002;
const TASK = { firmware: COURSE_FIRMWARE, stepSize: 1 };
const step = (plant, gains, size, limit, ticks) =>
  stepResponse(linearPlant(withoutHold(plant, T), T), gains, { tickS: T, limit }, { size, ticks });
const control = (code) =>
  numbersIn(octave(`pkg load control; s = tf('s'); ${code}`).replaceAll('Inf', 'Infinity'));

/** Octave's margins and verdict. It has no exact delay, so it gets a sixth-order Pade one. */
function octaveLoop({ numerator, denominator, delayS }, { kp, ki, kd }) {
  const terms = [kp, ki && `${ki} / s`, kd && `${kd} * s / (0.001 * s + 1)`].filter(Boolean).join(' + ');
  const delay = delayS ? `[n, d] = padecoef(${delayS}, 6); L = L * tf(n, d);` : '';
  const [[gain, phaseDeg, gainRadPerS, phaseRadPerS, stable]] = control(
    `L = (${terms}) * tf([${numerator}], [${denominator}]); ${delay}
     [g, p, wg, wp] = margin(L); R = [g p wg wp all(real(pole(feedback(L))) < 0)]; ${printed('R')}`,
  );
  return {
    gainDb: 20 * Math.log10(gain),
    phaseDeg,
    gainHz: gainRadPerS / 2 / Math.PI,
    phaseHz: phaseRadPerS / 2 / Math.PI,
    stable: stable === 1,
  };
}

describe("margins and stability agree with Octave's control package for", () => {
  it.each([
    ['P on the motor', motor(0.001), pid(500)],
    ['PID on the motor', motor(0.003), pid(700, 2000, 15)],
    ['no phase crossover', motor(0), pid(500)],
    ['no gain crossover', system([0.5], [0.1, 1], 0.02), pid(1)],
    ['no crossover of either kind', system([0.5], [0.1, 1]), pid(1)],
    ['a third-order loop', system([1], [1, 3, 3, 1]), pid(4)],
    ['reversed wires and reversed gains', system([-0.09], [0.06, 1, 0], 0.001), pid(-500, -900)],
  ])('%s', (_, plant, gains) => {
    const loop = inSeries(controllerOf(gains, T), plant);
    const theirs = octaveLoop(plant, gains);
    const near = (value) => expect.closeTo(value, 2);
    expect(marginsOf(loop)).toEqual({
      phase: Number.isNaN(theirs.phaseHz)
        ? null
        : { marginDeg: near(theirs.phaseDeg), frequencyHz: near(theirs.phaseHz) },
      gain: Number.isNaN(theirs.gainHz)
        ? null
        : { marginDb: near(theirs.gainDb), frequencyHz: near(theirs.gainHz) },
    });
    expect([isStable(loop), theirs.stable]).toEqual([true, true]);
  });
});

it.each([
  ['too much gain', motor(0.01), pid(1500), false],
  ['just enough', motor(0.01), pid(1100), true],
  ['too much integral', motor(0.001), pid(100, 5000), false],
  ['a delay that wraps the phase margin round', motor(0.17), pid(900), false],
  ['the wrong sign', motor(0.001), pid(-500), false],
  ['an unstable plant, held', system([1], [1, -1], 0.05), pid(4), true],
  ['an unstable plant, not held', system([1], [1, -1], 0.05), pid(0.5), false],
  ['a sharp resonance', system([900], [1, 0.06, 900], 0.01), pid(0.1), false],
])('judges stability as Octave does with %s', (_, plant, gains, stable) => {
  expect([isStable(inSeries(controllerOf(gains, T), plant)), octaveLoop(plant, gains).stable]).toEqual([
    stable,
    stable,
  ]);
});

it('gives negative margins for an unstable loop', () => {
  // 16 / (s + 1)^3 lags by 180 degrees at sqrt(3) rad/s, where its magnitude is 2.
  const { gain, phase } = marginsOf(system([16], [1, 3, 3, 1]));
  expect(gain).toEqual({
    marginDb: expect.closeTo(-6.0206, 3),
    frequencyHz: expect.closeTo(Math.sqrt(3) / 2 / Math.PI, 6),
  });
  expect(phase.marginDeg).toBeCloseTo(180 - (3 * 180 * Math.atan(Math.sqrt(16 ** (2 / 3) - 1))) / Math.PI, 4);
});

it.each([
  [motor(0.001), pid(700, 2000, 15), 0],
  [motor(0.007), pid(400), 3],
  [system([3, 40], [1, 6, 400], 0.003), pid(2, 30), 1],
])("gives Octave's linear step response for %j", (plant, gains, delaySamples) => {
  const [theirs] = control(
    `T = 0.002; z = tf('z', T); G = c2d(tf([${plant.numerator}], [${plant.denominator}]), T, 'zoh') / z^${delaySamples};
     C = ${gains.kp} + ${gains.ki} * T * z / (z - 1) + ${gains.kd} / T * (z - 1) / z;
     Y = step(feedback(ss(C) * ss(G)), (0:299) * T)'; ${printed('Y')}`,
  );
  expect(step(plant, gains, 1, Number.POSITIVE_INFINITY, 300).output).toEqual(
    theirs.map((y) => expect.closeTo(y, 5)),
  );
});

it.each([
  [motor(0.001), pid(700, 2000, 15), 0],
  [motor(0.005), pid(400), 2],
])("gives Octave's margins for the sampled loop of %j", (plant, gains, delaySamples) => {
  // Octave's margin() misses the gain crossover of the sampled PID loop, so fzero finds it.
  const [[gain, phaseDeg]] = control(
    `T = 0.002; z = tf('z', T); G = c2d(tf([${plant.numerator}], [${plant.denominator}]), T, 'zoh') / z^${delaySamples};
     C = ${gains.kp} ${gains.ki ? `+ ${gains.ki} * T * z / (z - 1) + ${gains.kd} / T * (z - 1) / z` : ''};
     L = C * G; w = fzero(@(w) abs(freqresp(L, w)) - 1, [1 300]);
     R = [margin(L), 180 + rad2deg(angle(freqresp(L, w)))]; ${printed('R')}`,
  );
  expect(sampledMargins(plant, gains, T)).toMatchObject({
    gain: { marginDb: expect.closeTo(20 * Math.log10(gain), 1) },
    phase: { marginDeg: expect.closeTo(phaseDeg, 1) },
  });
});

it('does not call a loop with only a derivative unstable', () => {
  expect(isStable(inSeries(controllerOf(pid(0, 0, 5), T), motor(0.001)))).toBe(true);
});

it('holds the command at its limit, and delays it by part of a sample', () => {
  const { output, command } = step(motor(0.0016), pid(5000), 50, 255, 200);
  const runningS = 199 * 0.002 - 0.0006;
  expect(new Set(command)).toEqual(new Set([255]));
  expect(output[199]).toBeCloseTo(0.09 * 255 * (runningS - 0.06 * (1 - Math.exp(-runningS / 0.06))), 6);
});

it.each([
  [1, 45],
  [5, 60],
  [12, 70],
])('suggests gains that cross at %d Hz with %d degrees, by Octave', (hz, marginDeg) => {
  expect(octaveLoop(motor(0.001), suggestPid(motor(0.001), hz, marginDeg, T))).toMatchObject({
    phaseHz: expect.closeTo(hz, 3),
    phaseDeg: expect.closeTo(marginDeg, 2),
    stable: true,
  });
});

it('refuses a crossover that no PID can reach', () => {
  expect(() => suggestPid(motor(0.05), 10, 60, T)).toThrow(/degrees of lead.*lower crossover/);
});

it("converts gains to the firmware's counts and samples", () => {
  expect(firmwareGains(pid(500, 1000, 5), 250, T)).toEqual(pid(2, 0.008, 10));
});

it('finds the worst run from its points and its model, and says when the crossover is out of band', async () => {
  const frequencies = Array.from({ length: 14 }, (_, k) => 1.1 + 0.7 * k);
  const runs = await Promise.all(
    [7.1, 8.3].map((volts) => analyse(sweepBytes(frequencies, { volts }), {}, `at${10 * volts}.log`)),
  );
  const choice = { model: 'motor', poles: 3, zeros: 0 };
  const [left] = fitRuns(runs, { ...choice, nominalVolts: 8 }).outputs;
  const design = designLoop(left, runs, choice, pid(600), TASK);
  const { gain, tau, delay } = WHEELS[1];
  const { phaseDeg } = octaveLoop(system([(gain * 8.3) / 8], [tau, 1, 0], delay), pid(600));
  for (const worst of [design.worstMeasured, design.worstModelled]) {
    expect(worst).toMatchObject({
      phaseFrom: 'at83 right',
      phase: { marginDeg: expect.closeTo(phaseDeg, 0) },
    });
  }
  expect(design.worstMeasured.gain).toBe(null);
  expect(design.warnings.join()).not.toContain('The crossover');
  expect(designLoop(left, runs, choice, pid(20), TASK).warnings.join()).toMatch(
    /The crossover at 0\.25\d Hz lies outside the measured band/,
  );
});

const modelOf = (transferFunction, bandHz) => ({
  transferFunction,
  points: bandHz.map((frequencyHz) => ({ frequencyHz, magnitude: 1, lagDeg: 0, relativeSigma: 0 })),
  bandHz,
  estimates: [],
  countsPerTurn: [],
  parameters: {},
  verdict: { tone: 'good' },
});

it.each([
  ['P', motor(0.002), [1, 15]],
  ['PID', motor(0.002), [1, 15]],
  ['PD', system([-180], [0.07, 1, 0], 0.17), [0.15, 15]],
  ['PI', system([18], [0.003, 1], 0.002), [2, 40]],
  ['PI', system([1800], [1, 3, 900], 0.01), [0.5, 30]],
])('suggests a %s that Octave finds well damped', (kind, plant, bandHz) => {
  const gains = suggestGains(modelOf(plant, bandHz), kind, T);
  const { stable, phaseDeg, gainDb } = octaveLoop(plant, gains);
  expect([stable, phaseDeg > 50, gainDb > 8]).toEqual([true, true, true]);
  expect([gains.ki !== 0, gains.kd !== 0]).toEqual([kind.includes('I'), kind.includes('D')]);
});

it('names a crossover beyond half the sample rate, and plots the step past a long delay', () => {
  const plant = system([180], [0.07, 1, 0], 0.17);
  const design = designLoop(modelOf(plant, [0.15, 15]), [], { model: 'motor' }, pid(400, 100, 12), TASK);
  // A delay does not move the crossover.
  const { phaseHz } = octaveLoop({ ...plant, delayS: 0 }, design.pid);
  expect(design.margins.phase.frequencyHz).toBeCloseTo(phaseHz, 1);
  expect(design.verdict.headline).toBe('Unstable');
  expect(design.warnings.join()).toMatch(/crosses 1 at \d+ Hz, which is too fast/);
  expect(stepFigure(design, '', '', LIGHT, '#000').data[0].x.at(-1)).toBeGreaterThan(5 * plant.delayS);
});
