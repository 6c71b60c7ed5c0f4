import { seededRandom } from '../../shared/maths/random';

/** Synthetic sweeps in closed form, so that the right answer is known without any of our analysis. */
export const WHEELS = [
  { gain: 0.08, tau: 0.05, delay: 0.002 },
  { gain: 0.1, tau: 0.07, delay: 0.0015 },
];
export const COUNTS_PER_RAD = 1560 / (2 * Math.PI);
export const PROMPT = 'Type g <return> to run test, s <return> to stop.';
export const isRow = (line) => /^\d+( -?\d+){3}$/.test(line);

/** Magnitude and lag of gain e^(-s delay) / (s (tau s + 1)), at 8 V unless told. */
export function truth({ gain, tau, delay }, hz, volts = 8) {
  const w = 2 * Math.PI * hz;
  const lagRad = Math.PI / 2 + Math.atan(w * tau) + w * delay;
  return {
    magnitude: ((volts / 8) * gain) / (w * Math.hypot(1, w * tau)),
    lagRad,
    lagDeg: (lagRad * 180) / Math.PI,
  };
}

/** One trial's rows: time in microseconds, counts of each wheel, command. */
export function trialRows(hz, options = {}) {
  const {
    seconds = 4,
    amplitude = 100,
    startUs = 5e6,
    seed = 1,
    volts = 8,
    wheels = WHEELS,
    extra = () => 0,
  } = options;
  const random = seededRandom(seed);
  const drift = wheels.map(() => 0.3 * (random() - 0.5));
  const wander = wheels.map(() => ({ speed: 0, angle: 0 }));
  return Array.from({ length: Math.round(seconds * 500) }, (_, i) => {
    const us = startUs + 2000 * i + 4 * Math.floor(3 * random());
    const phase = 2 * Math.PI * hz * (us - startUs) * 1e-6 + 0.4;
    const counts = wheels.map((wheel, k) => {
      const { magnitude, lagRad } = truth(wheel, hz, volts);
      wander[k].speed = 0.995 * wander[k].speed + 0.006 * (random() - 0.5);
      wander[k].angle += 0.002 * (wander[k].speed + drift[k]);
      const angle = wander[k].angle + amplitude * magnitude * Math.sin(phase - lagRad);
      return Math.floor(COUNTS_PER_RAD * angle + extra(i * 0.002, phase));
    });
    return [us % 2 ** 32, ...counts, Math.round(amplitude * Math.sin(phase))];
  });
}

export function framed(hz, rows, volts = 8) {
  return [
    'Max command: 100.00',
    `Frequency: ${hz.toFixed(2)}`,
    `Current voltage ${volts.toFixed(2)} ${Math.round(volts / 0.008236)}`,
    ...Array(9).fill('0 16'),
    'Data',
    ...rows.map((row) => row.join(' ')),
    'Motor stopped.',
    PROMPT,
  ];
}

/** The lines of each trial of a sweep. `volts` may be a function of the trial's index. */
export function sweepTrials(frequencies, { startUs = 5e6, seed = 1, volts = 8, ...options } = {}) {
  const spacingUs = 1e6 * ((options.seconds ?? 4) + 5);
  return frequencies.map((hz, k) => {
    const own = typeof volts === 'function' ? volts(k) : volts;
    const rows = trialRows(hz, {
      ...options,
      volts: own,
      seed: 1000 * seed + k,
      startUs: startUs + k * spacingUs,
    });
    return framed(hz, rows, own);
  });
}

export function sweepLines(frequencies, options) {
  return ['sinusoids version 1', PROMPT, 'Go!', ...sweepTrials(frequencies, options).flat()];
}

export function bytesOf(lines, ending = '\r\n', encoding = 'latin1') {
  return Buffer.from(lines.join(ending) + ending, encoding);
}

export function sweepBytes(frequencies, options) {
  return bytesOf(sweepLines(frequencies, options));
}
