import { expect, it } from 'vitest';
import { designLoop } from '../../../shared/control/design';
import { COURSE_FIRMWARE } from '../../../shared/control/firmware';
import { numbersIn, octave, printed } from '../../support/cli';
import { fitFiles, GEAR_MOTOR, robotLog, steps, wheel } from '../../support/gear-motor';
import { COUNTS_PER_RAD } from '../../support/sweep';

const [model] = (await fitFiles({ 'steps.log': robotLog(GEAR_MOTOR, [steps(), steps()]) }, 'auto')).outputs;
const designOf = (pid, stepSize, firmware = COURSE_FIRMWARE) =>
  designLoop(model, [], { model: 'auto', nominalVolts: 8 }, { ki: 0, kd: 0, ...pid }, { firmware, stepSize });

/** The true motor's angle at each tick, under a PID that is written out here. */
function tried({ kp, ki = 0, kd = 0 }, stepSize, ticks, { tickS, limit } = COURSE_FIRMWARE) {
  const motor = { ...GEAR_MOTOR, delayS: GEAR_MOTOR.delayS - 0.001 + tickS / 2 };
  const [tick, commands] = [wheel(motor, { tickS }), []];
  const sensed = (angle) => Math.round(angle * COUNTS_PER_RAD) / COUNTS_PER_RAD;
  let [sum, last] = [0, 0];
  return Array.from({ length: ticks }, () => {
    const { angle } = tick.read();
    const error = sensed(stepSize) - sensed(angle);
    sum += error * tickS;
    commands.push(
      Math.max(-limit, Math.min(limit, Math.round(kp * error + ki * sum + (kd * (error - last)) / tickS))),
    );
    last = error;
    tick.advance(commands);
    return angle;
  });
}

it.each([
  [{ kp: 600, kd: 15 }, Math.PI, COURSE_FIRMWARE],
  [{ kp: 300 }, 0.5, COURSE_FIRMWARE],
  [{ kp: 600, kd: 10 }, 1, { tickS: 0.01, limit: 120 }],
])('predicts the step of a wheel with friction under %j', (pid, size, firmware) => {
  const { output } = designOf(pid, size, firmware).limited;
  const misses = tried(pid, size, 600, firmware).map((angle, k) => Math.abs(angle - output[k]));
  expect(Math.max(...misses)).toBeLessThan(0.015 * size);
});

it('says how far short a weak gain stalls', () => {
  const short = (1 - tried({ kp: 60 }, 1, 2500).at(-1)) * COUNTS_PER_RAD;
  const { verdict } = designOf({ kp: 60 }, 1);
  expect(verdict.headline).toBe('It stalls short');
  expect(Math.abs(Number(/stalls (\d+) counts/.exec(verdict.advice)[1]) - short)).toBeLessThan(4);
});

it('says that a strong integral hunts, and that a PD does not', () => {
  const pid = { kp: 40, ki: 600 };
  const late = tried(pid, 1, 10_000).slice(7500);
  const { step, warnings } = designOf(pid, 1);
  expect(warnings.join()).toContain('hunts');
  expect(step.swing / ((Math.max(...late) - Math.min(...late)) / 2)).toBeCloseTo(1, 1);
  expect(designOf({ kp: 600, kd: 15 }, 1).warnings.join()).not.toContain('hunts');
});

it.each([0.002, 0.01])("gives the friction-free motor's margins at a tick of %d s, by Octave", (tickS) => {
  const { gain, timeConstantS, delayS } = GEAR_MOTOR;
  const [[ratio, phaseDeg]] = numbersIn(
    octave(`pkg load control; [n, d] = padecoef(${delayS - 0.001}, 3);
      [g, p] = margin(500 * c2d(tf(${gain}, [${timeConstantS} 1 0]) * tf(n, d), ${tickS}, 'zoh')); R = [g p]; ${printed('R')}`),
  );
  const margins = designOf({ kp: 500 }, 1, { tickS, limit: 255 }).sampledMargins;
  expect(margins.gain.marginDb).toBeCloseTo(20 * Math.log10(ratio), 0);
  expect(margins.phase.marginDeg).toBeCloseTo(phaseDeg, 0);
});

it('names windup, and a limit that friction exceeds', () => {
  const [pid, firmware] = [
    { kp: 300, ki: 4000, kd: 10 },
    { tickS: 0.002, limit: 60 },
  ];
  expect(Math.max(...tried(pid, 20, 15_000, firmware).slice(10_000))).toBeGreaterThan(30);
  expect(designOf(pid, 20, firmware).verdict).toMatchObject({
    tone: 'bad',
    advice: expect.stringContaining('winds up'),
  });
  expect(designOf({ kp: 300 }, 1, { tickS: 0.002, limit: 20 }).verdict.advice).toContain('no gain can help');
});
