import type { Trial } from '../common/run';
import { DEG_PER_RAD, nearestTurn } from '../maths/complex';
import { dot } from '../maths/statistics';
import type { OutputModel } from './output-model';
import type { Samples } from './samples';
import { strengthOf } from './stretches';
import { filledIn } from './time/between-rows';
import { binnedOf, binSFor, errorsOf, powerOf, reduce } from './time/bins';
import { linearSimulator } from './time/linear';
import { meansOf, stretchOf } from './time/stretch';
import { turnWheel, type Wheel, wheelFamily, wheelOf } from './time/wheel';
import { bodeOf, integrates } from './transfer-function';

type Model = Pick<OutputModel, 'model' | 'estimates' | 'transferFunction' | 'cornerHz' | 'inTime'>;

export interface Traces {
  /** From the trial's first row. */
  timeS: Float64Array;
  measured: Float64Array;
  simulated: Float64Array;
}

/** A trial's output beside the model's, row by row and in the run's units. */
export interface Simulated extends Traces {
  /** For a position: its speed over each bin, which is what the fit compares. The positions drift apart. */
  speed: Traces | null;
  /** The rms error as a share of the output's, measured as `InTime.error` is. */
  error: number;
}

const STEPS_A_CYCLE = 200;
/** A sinusoid is followed for this many time constants before it is measured, but for no more cycles than this. */
const SETTLING = { timeConstants: 12, mostCycles: 300 };

/** The parameters of a `motor-friction` model. Null for a linear one. */
export function wheelIn({ model, estimates }: Model): Wheel | null {
  return model === 'motor-friction' ? wheelOf(estimates.map(({ value }) => value)) : null;
}

/** Whether the output is a position, and not a speed or the like. */
function isPosition({ inTime, transferFunction }: Model): boolean {
  return inTime?.position ?? integrates(transferFunction);
}

/**
 * Simulates any model on any trial's input, at that trial's voltage. Only the starting state, and a linear
 * model's operating point, are taken from the measured output. `output` is its place in the trial's run.
 */
export function simulateTrial(
  model: Model,
  nominalVolts: number | null,
  { voltage, frequencyHz }: Pick<Trial, 'voltage' | 'frequencyHz'>,
  samples: Samples,
  output: number,
): Simulated {
  const { inTime, transferFunction, estimates, cornerHz } = model;
  const origin = { run: 0, trial: 0, strength: strengthOf(voltage, nominalVolts), frequencyHz };
  const stretch = stretchOf({ ...samples, output: samples.outputs[output] }, origin);
  const differenced = isPosition(model);
  const binS = inTime?.binS ?? binSFor([stretch], 1 / (2 * Math.PI * (cornerHz ?? 0)));
  const binned = binnedOf(stretch, { binS, differenced }, transferFunction.delayS);
  const [closest] = [true, false]
    .flatMap((settled) => [...new Set([stretch, filledIn(stretch)])].map((own) => ({ settled, own })))
    .map(({ settled, own }) => {
      const simulate = wheelIn(model)
        ? wheelFamily(differenced).simulator(
            estimates.map(({ value }) => value),
            settled,
          )
        : linearSimulator(transferFunction, settled);
      const simulated = simulate({ ...binned, stretch: own });
      const errors = errorsOf(binned, simulated);
      return { simulated, error: Math.sqrt(dot(errors, errors) / powerOf([binned])) };
    })
    .sort((a, b) => a.error - b.error);
  const { timeS, output: measured } = stretch;
  const shift = differenced ? measured[0] - closest.simulated[0] : 0;
  const [middlesS, widthsS] = [meansOf(timeS, binned.rows), reduce(binned, timeS)];
  const speedOf = (position: Float64Array): Float64Array =>
    reduce(binned, position).map((change, bin) => change / widthsS[bin]);
  return {
    timeS,
    measured,
    simulated: closest.simulated.map((value) => value + shift),
    speed: differenced
      ? {
          timeS: widthsS.map((widthS, bin) => middlesS[bin] + widthS / 2),
          measured: speedOf(measured),
          simulated: speedOf(closest.simulated),
        }
      : null,
    error: closest.error,
  };
}

export interface Sinusoid {
  frequencyHz: number;
  amplitude: number;
  /** The input's mean. 0 unless given. */
  bias?: number;
  /** Null for the model's nominal volts. */
  volts: number | null;
}

/**
 * The Bode point that a model predicts for a sinusoid: its steady output at that frequency, over the input.
 * With friction that depends on the amplitude, and is 0 if the wheel never moves. Takes about 0.1 ms.
 */
export function predictedResponse(
  model: Model,
  nominalVolts: number | null,
  { frequencyHz, amplitude, bias = 0, volts }: Sinusoid,
): { magnitude: number; lagDeg: number } {
  const [wheel, strength] = [wheelIn(model), strengthOf(volts, nominalVolts)];
  const linear = bodeOf(model.transferFunction)(frequencyHz);
  if (!wheel) return { ...linear, magnitude: strength * linear.magnitude };
  const cycles =
    2 + Math.min(SETTLING.mostCycles, Math.ceil(SETTLING.timeConstants * wheel.timeConstantS * frequencyHz));
  const stepS = 1 / (frequencyHz * STEPS_A_CYCLE);
  const angle = (step: number): number => (2 * Math.PI * step) / STEPS_A_CYCLE;
  const timeS = Float64Array.from({ length: cycles * STEPS_A_CYCLE }, (_, step) => step * stepS);
  const levels = timeS.map((_, step) => bias + amplitude * Math.sin(angle(step + 0.5)));
  const position = turnWheel(
    { ...wheel, delayS: 0 },
    { timeS, edgesS: timeS, levels, before: bias, strength },
    0,
    true,
  );
  // The mean speed over each step of the last cycle, which has no drift in it.
  let [sine, cosine] = [0, 0];
  for (let step = timeS.length - STEPS_A_CYCLE; step < timeS.length; step++) {
    sine += (position[step] - position[step - 1]) * Math.sin(angle(step - 0.5));
    cosine += (position[step] - position[step - 1]) * Math.cos(angle(step - 0.5));
  }
  const speed = (2 * frequencyHz * Math.hypot(sine, cosine)) / amplitude;
  const lagDeg =
    360 * frequencyHz * wheel.delayS - DEG_PER_RAD * Math.atan2(cosine, sine) + (isPosition(model) ? 90 : 0);
  return {
    magnitude: isPosition(model) ? speed / (2 * Math.PI * frequencyHz) : speed,
    lagDeg: nearestTurn(lagDeg, linear.lagDeg),
  };
}
