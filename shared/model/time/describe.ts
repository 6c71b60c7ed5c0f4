import { abs } from '../../maths/complex';
import { nonzeroRoots } from '../../maths/polynomial';
import { durationS, median } from '../../maths/statistics';
import { type Fitted, type InTime, unitText } from '../output-model';
import { stepFiguresOf } from '../step-figures';
import type { TransferFunction } from '../transfer-function';
import { delayIndex } from './family';
import type { TimeFit } from './fit-in-time';
import { determinedOf, isIncomplete, isPoor, judge, sigmasOf } from './judge';
import { operatingLevel } from './linear';
import { unseenOf } from './quality';

/** Steps and noise are taken to speak for frequencies up to this share of the rate of rows. */
const TOP_SHARE = 0.05;

function bandOf({ binned }: TimeFit): Fitted['bandHz'] {
  const bands = binned.flatMap(
    ({ stretch: { frequencyHz, timeS, tickS } }) => frequencyHz ?? [1 / durationS(timeS), TOP_SHARE / tickS],
  );
  return [Math.min(...bands), Math.max(...bands)];
}

function operatingPointOf(fit: TimeFit, system: TransferFunction): InTime['operatingPoint'] {
  const [first] = fit.binned;
  if (fit.family.name === 'motor-friction') return null;
  const point = { input: first.stretch.before, output: operatingLevel(system, first, fit.settled) };
  const largest = first.measured.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const size = first.differenced ? largest / (first.rows * first.stretch.tickS) : largest;
  return point.input === 0 && Math.abs(point.output) < 0.01 * size ? null : point;
}

function inTimeOf(fit: TimeFit, system: TransferFunction): InTime {
  const stretches = fit.binned.map(({ stretch }) => stretch);
  // The figures count from the step itself, and so without the half tick that stands for the hold.
  const delayS = Math.max(0, system.delayS - median(stretches.map(({ tickS }) => tickS)) / 2);
  return {
    ...fit.quality,
    trials: new Set(stretches.map(({ trial }) => trial)).size,
    rows: stretches.reduce((sum, { timeS }) => sum + timeS.length, 0),
    position: fit.yardstick.differenced,
    binS: fit.yardstick.binS,
    settled: fit.settled,
    incomplete: isIncomplete(fit),
    unseen: unseenOf(fit),
    operatingPoint: operatingPointOf(fit, system),
    step:
      !isPoor(fit) && stretches.some(({ stepped }) => stepped) ? stepFiguresOf({ ...system, delayS }) : null,
  };
}

/** `all` are the fits that it was compared with, the best first. `better` is as for `judge`. */
export function describe(
  fit: TimeFit,
  all: TimeFit[],
  better: string | false,
  magnitudeUnit: string,
): Fitted {
  const { family, values } = fit;
  const transferFunction = family.transferFunction(values);
  const bandHz = bandOf(fit);
  const cornersHz = nonzeroRoots(transferFunction.denominator)
    .map((pole) => abs(pole) / (2 * Math.PI))
    .filter((hz) => family.name !== 'general' || hz > bandHz[0] / 10);
  const cornerHz = Math.min(...cornersHz);
  const sigmas = sigmasOf(fit, 1 / (2 * Math.PI * Math.min(cornerHz, bandHz[1])));
  const determined = determinedOf(fit, sigmas);
  return {
    model: family.name,
    formula: family.formula,
    estimates: family.parameters.map(({ key, label, unit }, k) => ({
      key,
      label,
      value: values[k],
      sigma: sigmas[k],
      unit: unitText(unit, magnitudeUnit),
      determined: determined[k],
    })),
    transferFunction,
    rmsError: fit.quality.error,
    poor: isPoor(fit),
    ...judge(fit, better),
    cornerHz: cornersHz.length && determined.slice(1, delayIndex(family)).every(Boolean) ? cornerHz : null,
    bandHz,
    comparison: all.map(({ family: { name }, quality, score }) => ({
      model: name,
      rmsError: quality.error,
      score: score - all[0].score,
    })),
    inTime: inTimeOf(fit, transferFunction),
  };
}
