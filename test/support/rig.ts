import { seededRandom } from '../../shared/maths/random';
import { analyse } from './open';
import { bytesOf } from './sweep';

/** A simulated motor, tau dw/dt = gain u - w, solved exactly between rows. Its angle is in counts. */
const MOTOR = { gain: 22, tau: 0.06 };
const TICK_S = 0.002;

/** Its response to a command that is held for a tick, in closed form. */
export function motorTruth(hz, { output = 'angle', delayRows = 0, jitter = 0 } = {}) {
  const w = 2 * Math.PI * hz;
  const speed = MOTOR.gain / Math.hypot(1, w * MOTOR.tau);
  const half = (w * TICK_S) / 2;
  const lagRad =
    Math.atan(w * MOTOR.tau) +
    half * (1 + jitter ** 2 / 3 + 2 * delayRows) +
    (output === 'angle' ? Math.PI / 2 : 0);
  return { magnitude: output === 'angle' ? speed / w : speed, lagDeg: (lagRad * 180) / Math.PI };
}

export function gaussian(seed) {
  const random = seededRandom(seed);
  return () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
}

/** The trials found in a table of two such motors. `commandAt` gets the time and their readings so far. */
export async function drive(commandAt, options = {}) {
  const { seconds = 20, seed = 1, wander = 0.3, drift = 0, noise = 0, jitter = 0, skipS = 0 } = options;
  const {
    output = 'angle',
    delayRows = 0,
    sign = 1,
    motors = 1,
    sensor = (value) => value,
    friction = 0,
  } = options;
  const [normal, random] = [gaussian(seed), seededRandom(seed + 999)];
  const states = Array.from({ length: motors }, () => ({ speed: 0, angle: random(), push: 0, seen: [] }));
  const waiting = Array(delayRows).fill(0);
  const rows = [];
  for (let s = 0; s < skipS + seconds - 1e-9; ) {
    for (const { speed, angle, seen } of states) {
      const value = sensor(sign * (output === 'angle' ? angle : speed) + noise * normal(), s);
      seen.push(output === 'angle' ? Math.round(value) : Number(value.toFixed(3)));
    }
    const command = Math.max(
      -255,
      Math.min(255, Math.round(commandAt(s, ...states.map(({ seen }) => seen)))),
    );
    if (s >= skipS - 1e-9)
      rows.push([s.toFixed(6), command, ...states.map(({ seen }) => seen.at(-1))].join());
    waiting.push(command);
    const [applied, stepS] = [waiting.shift(), TICK_S * (1 + jitter * (2 * random() - 1))];
    for (const state of states) {
      state.push = 0.996 * state.push + 0.09 * wander * normal();
      const force = applied + drift + state.push;
      const final = MOTOR.gain * (force - friction * Math.sign(state.speed || force));
      const speed = final + (state.speed - final) * Math.exp(-stepS / MOTOR.tau);
      const sticks = Math.abs(force) < friction && speed * state.speed <= 0;
      if (!sticks) state.angle += final * stepS + (state.speed - speed) * MOTOR.tau;
      state.speed = sticks ? 0 : speed;
    }
    s += stepS;
  }
  const outputs = ['left', 'right'].slice(0, motors);
  const columns = { time: 'time_s', input: 'u', outputs };
  return (await analyse(bytesOf([`time_s,u,${outputs}`, ...rows]), { columns })).trials;
}

export const linearChirp =
  (fromHz, toHz, seconds = 20) =>
  (s) =>
    100 * Math.sin(2 * Math.PI * s * (fromHz + ((toHz - fromHz) * s) / seconds / 2));

export function logChirp(fromHz, toHz, seconds = 20) {
  const rate = Math.log(toHz / fromHz) / seconds;
  return (s) => 100 * Math.sin((2 * Math.PI * fromHz * Math.expm1(rate * s)) / rate);
}

/** Random bits that repeat after `length` of them. */
export function bits(seed, bitS, length = 20_000) {
  const random = seededRandom(seed + 77);
  const levels = Array.from({ length }, () => (random() < 0.5 ? -100 : 100));
  return (s) => levels[Math.floor(s / bitS + 1e-6) % length];
}

export function whiteNoise(seed, size = 70) {
  const normal = gaussian(seed + 55);
  return () => size * normal();
}

export const tones =
  (frequencies, size = 25) =>
  (s) =>
    frequencies.reduce((sum, hz, k) => sum + size * Math.sin(2 * Math.PI * hz * s + 1.3 * k * k), 0);

/** A point's complex error as a share of the truth, and whether each of its two intervals holds it. */
export function judge(point, truth) {
  const ratio = point.magnitude / truth.magnitude;
  const lagDeg = point.phaseLagDeg - truth.lagDeg;
  const lagRad = (lagDeg * Math.PI) / 180;
  return {
    error: Math.hypot(ratio - 1, lagRad),
    holds: [
      Math.abs(point.magnitude - truth.magnitude) < 1.96 * point.magnitudeSigma,
      Math.abs(lagDeg) < 1.96 * point.phaseSigmaDeg,
    ],
  };
}

export const shareTrue = (values) => values.filter(Boolean).length / values.length;
