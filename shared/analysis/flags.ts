import { COURSE } from '../common/course';
import { Z_95 } from '../common/run';
import { percent, plural, significant } from '../common/text';
import { type Warning, warningAt } from '../common/warnings';
import { abs } from '../maths/complex';
import { durationS, extreme, medianStep, quantum } from '../maths/statistics';
import { largestLocalChange } from './outliers';
import { gapsOver, type Recording, type Stated } from './recording';
import { fittedRatio } from './response';
import { travels } from './stalls';
import type { SteadyFit } from './steady-fit';
import { hitsLimit } from './stuck-sensor';

/** Where a trial is flagged. docs/method.md lists these. */
const THRESHOLDS = {
  cycles: 3,
  shareLeftOut: 0.3,
  localChange: 0.15,
  motionCounts: 3,
  inputDistortion: 0.05,
  harmonicShare: 0.15,
  shareOfSampleRate: 0.4,
  relativeInterval: 0.1,
} as const;

export function batteryFlags(volts: number | null): Warning[] {
  if (volts === null || volts >= COURSE.rechargeVolts) return [];
  const advice =
    volts < COURSE.collapseVolts
      ? 'it has collapsed or is switched off. Switch it on or recharge it'
      : `under ${COURSE.rechargeVolts} V. Recharge it`;
  return [{ code: 'low-battery', message: `The battery read ${volts.toFixed(2)} V: ${advice}.` }];
}

/** Counts the rows missing from a clock. `tickS` is the clock's resolution. */
export function lostRowFlags({ timeS, rowIds }: Recording, tickS: number): Warning[] {
  const stepS = medianStep(timeS);
  const gaps = gapsOver(timeS, Math.max(1.85 * stepS, stepS + (tickS <= stepS ? 1.5 * tickS : 0)));
  if (gaps.length === 0) return [];
  const lost = gaps.reduce((sum, i) => sum + Math.round((timeS[i] - timeS[i - 1]) / stepS) - 1, 0);
  const after = gaps.map((i) => rowIds[i]);
  return [warningAt('dropped-samples', `${plural(lost, 'row')} lost, going by the clock`, after, lost)];
}

function inputFlags({ steady, drive, input }: SteadyFit): Warning[] {
  const [low, high] = [extreme(steady.input, -1), extreme(steady.input, 1)];
  const overshoot = Math.max(drive.offset + drive.amplitude - high, low - drive.offset + drive.amplitude);
  const step = quantum(steady.input);
  const misfit = drive.unexplained - step / (2 * drive.amplitude);
  if (overshoot > 0.015 * drive.amplitude + step && misfit > 0.005) {
    const limits = `${significant(low)} to ${significant(high)}`;
    return [
      { code: 'clipped-command', message: `The command is clipped at ${limits}. Lower its amplitude.` },
    ];
  }
  if (misfit < THRESHOLDS.inputDistortion && input.harmonics < THRESHOLDS.inputDistortion * drive.amplitude) {
    return [];
  }
  const message = `${percent(drive.unexplained)} of the command is not a steady sinusoid.`;
  return [{ code: 'distorted-command', message }];
}

function outputFlags(fit: SteadyFit, index: number, name: string, { experiment }: Stated): Warning[] {
  const output = fit.outputs[index];
  const amplitude = abs(output.phasor);
  const { ratio, sigma } = fittedRatio(fit.input, output);
  const interval = (Z_95 * sigma) / abs(ratio);
  const signal = fit.steady.outputs[index];
  const leastMotion = experiment && travels(signal) ? 0 : THRESHOLDS.motionCounts * quantum(signal);
  if (amplitude < Math.max(1e-9, leastMotion)) {
    const size =
      amplitude < 0.005 ? 'did not move' : `swung only ${significant(amplitude, 2)} counts each way`;
    return [
      { code: 'small-motion', message: `${name} ${size}: too little for the encoder to measure well.` },
    ];
  }
  const flags: Warning[] = [];
  if (output.harmonics > THRESHOLDS.harmonicShare * amplitude + 3 * output.sigma) {
    const share = percent(output.harmonics / amplitude);
    flags.push({
      code: 'harmonics',
      message: `${name} has harmonics of ${share}: it is far from linear here.`,
    });
  }
  // Both tests take a pass over the samples, and a trial that fails either shows it in these figures first.
  if (output.harmonics > 0.02 * amplitude && hitsLimit(fit.steady.outputs[index], amplitude)) {
    flags.push({
      code: 'clipped-output',
      message: `${name} has flat tops, as if it or its sensor hit a limit.`,
    });
  }
  const change =
    interval > 0.01 ? largestLocalChange(fit.steady.timeS, output.residual, fit.frequencyHz) / amplitude : 0;
  if (change > THRESHOLDS.localChange) {
    flags.push({
      code: 'unsteady',
      message: `The swing of ${name} changes by ${percent(change)} within the trial.`,
    });
  }
  if (interval > THRESHOLDS.relativeInterval) {
    flags.push({ code: 'uncertain', message: `${name} is known only to within ${percent(interval)}.` });
  }
  return flags;
}

function frequencyFlags({ frequencyHz, drive }: SteadyFit, stated: Stated): Warning[] {
  const statedHz = stated.frequencyHz;
  const toleranceHz = 0.51 * (stated.roundedToHz ?? 0.01) + 1e-4 * frequencyHz + 4 * drive.frequencySigmaHz;
  if (statedHz === undefined || Math.abs(statedHz - frequencyHz) <= toleranceHz) return [];
  const message =
    `The stated frequency is ${statedHz} Hz, but the command is at ${significant(frequencyHz, 5)} Hz, ` +
    'which is the one used. If that is wrong, check the time unit.';
  return [{ code: 'frequency-mismatch', message }];
}

export function sinusoidFlags(
  fit: SteadyFit,
  rows: number,
  outputNames: string[],
  stated: Stated,
): Warning[] {
  const flags = [...frequencyFlags(fit, stated), ...inputFlags(fit)];
  const cycles = fit.frequencyHz * durationS(fit.steady.timeS);
  if (cycles < THRESHOLDS.cycles) {
    const message = `Only ${Math.floor(10 * cycles) / 10} cycles could be used: too few to tell motion from drift.`;
    flags.push({ code: 'few-cycles', message });
  }
  const leftOut = 1 - fit.steady.timeS.length / rows;
  // About an offset, a wheel's wander can pass for settling. What is left is as good as its interval says.
  const runsOn = !!stated.experiment && fit.steady.outputs.some(travels);
  if (leftOut > THRESHOLDS.shareLeftOut && !runsOn) {
    flags.push({ code: 'unsteady', message: `${percent(leftOut)} of the trial was too unsteady to use.` });
  }
  const rateHz = 1 / medianStep(fit.steady.timeS);
  if (fit.frequencyHz > THRESHOLDS.shareOfSampleRate * rateHz) {
    const where = fit.frequencyHz > rateHz / 2 ? 'above' : 'near';
    const message = `The frequency is ${where} half the sample rate of ${significant(rateHz, 3)} Hz.`;
    flags.push({ code: 'near-nyquist', message });
  }
  if (fit.jumpRows.length > 0) {
    const what = 'A signal jumps; only the longest stretch without a jump is used';
    flags.push(warningAt('output-jump', what, fit.jumpRows));
  }
  return [...flags, ...outputNames.flatMap((name, index) => outputFlags(fit, index, name, stated))];
}
