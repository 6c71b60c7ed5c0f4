import type { Point } from '../../analysis/compare/points';
import type { Law } from '../../common/experiment';
import { Z_95 } from '../../common/run';
import { percent } from '../../common/text';
import type { Verdict } from '../../common/verdict';
import {
  abs,
  type Complex,
  DEG_PER_RAD,
  divide,
  lagDegOf,
  nearestTurn,
  real,
  subtract,
} from '../../maths/complex';
import { multisineAt, PERIOD_TICKS, TONES } from '../../maths/multisine';
import { mean } from '../../maths/statistics';
import type { OutputModel } from '../../model/output-model';
import { strengthOf } from '../../model/stretches';
import type { TransferFunction } from '../../model/transfer-function';
import { THIN_MARGIN } from '../design-verdict';
import { found, judged } from '../findings';
import { type Margins, measuredMargins } from '../margins';
import { CENTRE, caseOf } from './cases';
import { lawMargins, loopOf } from './loop';
import { type LoadedTrial, ticksOf, trialFindings } from './rig-trials';

/** The open loop, as measured with the loop closed. */
export interface MeasuredLoop {
  label: string;
  law: Law;
  points: Point[];
  /** Null where the points hold no crossing. */
  margins: Margins;
  /** Half the 95% interval of each. The gain's is null if the crossing may lie beyond the points. */
  phaseHalfDeg: number;
  gainHalfDb: number | null;
  /** The lower end of that interval, which holds even then. Null if no crossing is within the points' errors. */
  leastGainDb: number | null;
  /** The model at that trial's voltage, and its margins. */
  plant: TransferFunction;
  predicted: Margins;
  verdict: Verdict;
}

/** The noise at a tone is judged by this many empty bins on each side. */
const NOISE_BINS = 5;
/** A point whose standard error is over this share of it shows nothing. */
const WORST_SIGMA = 0.25;
/** With the command at a limit for more of the time than this, the loop is no longer linear. */
const MOST_AT_LIMIT = 0.05;
/** What the model's own intervals allow a phase margin to differ by. */
const MODEL_SLACK_DEG = 4;

function phasorAt(signal: ArrayLike<number>, ticks: number[], turnsATick: number): Complex {
  const [sum, middle] = [{ re: 0, im: 0 }, mean(signal)];
  ticks.forEach((tick, row) => {
    sum.re += (signal[row] - middle) * Math.cos(2 * Math.PI * turnsATick * tick);
    sum.im -= (signal[row] - middle) * Math.sin(2 * Math.PI * turnsATick * tick);
  });
  return sum;
}

/**
 * The command is the law's plus the multisine, and the law's is minus the loop times the command. So the loop is
 * multisine over command, less 1. That rests on neither the model nor what we believe the law to be.
 */
function loopPoints(loaded: LoadedTrial, peak: number, pace: number): Point[] {
  const [ticks, { input }] = [ticksOf(loaded), loaded.samples];
  const added = ticks.map((tick) => Math.round(peak * multisineAt(pace * tick)));
  const span = (ticks.at(-1) ?? 0) + 1;
  const tones = TONES.map(({ harmonic }) => (harmonic * pace) / PERIOD_TICKS);
  return tones.map((turns) => {
    const [command, probe] = [input, added].map((signal) => phasorAt(signal, ticks, turns));
    const beside = Array.from(
      { length: 2 * NOISE_BINS + 1 },
      (_, k) => turns + (k - NOISE_BINS) / span,
    ).filter((own) => own > 0 && tones.every((tone) => Math.abs(own - tone) * span > 0.5));
    const noise = Math.sqrt(mean(beside.map((own) => abs(phasorAt(input, ticks, own)) ** 2)) / 2);
    const returned = divide(probe, command);
    const loop = subtract(returned, real(1));
    return {
      frequencyHz: turns / loaded.task.tickS,
      magnitude: abs(loop),
      lagDeg: lagDegOf(loop),
      relativeSigma: (noise * abs(returned)) / (abs(command) * abs(loop)),
    };
  });
}

/** The larger standard error of the two points about a frequency. */
function sigmaNear(points: Point[], frequencyHz = 0): number {
  const next = points.findIndex((point) => point.frequencyHz >= frequencyHz);
  return Math.max(
    0,
    ...points.slice(Math.max(0, next - 1), next + 1).map(({ relativeSigma }) => relativeSigma),
  );
}

/** The phase is nearly level where it crosses, so its error moves the crossing far, and matters more than the magnitude's. */
function gainInterval(points: Point[], { gain }: Margins): Pick<MeasuredLoop, 'gainHalfDb' | 'leastGainDb'> {
  const [early, late] = [1, -1].map(
    (side) =>
      measuredMargins(
        points.map((point) => ({
          ...point,
          lagDeg: point.lagDeg + side * Z_95 * DEG_PER_RAD * point.relativeSigma,
        })),
      ).gain,
  );
  const centre = gain ?? early;
  if (!centre) return { gainHalfDb: null, leastGainDb: null };
  const ofMagnitudeDb = 20 * Math.log10(1 + Z_95 * sigmaNear(points, centre.frequencyHz));
  const [belowDb, aboveDb] = [early, late].map((end) =>
    Math.hypot(ofMagnitudeDb, (end ?? centre).marginDb - centre.marginDb),
  );
  return {
    gainHalfDb: gain && early && late ? Math.max(belowDb, aboveDb) : null,
    leastGainDb: early && centre.marginDb - belowDb,
  };
}

export function measureLoop(
  loaded: LoadedTrial,
  model: OutputModel,
  nominalVolts: number | null,
): MeasuredLoop {
  const { label, trial, experiment, task, samples } = loaded;
  const { law } = experiment;
  const { plant } = caseOf(model, task, CENTRE, strengthOf(trial.voltage, nominalVolts));
  const modelled = loopOf(plant, law, task.tickS);
  const isWhole = experiment.kind === 'loop' && !trial.cutOff && samples.input.length >= PERIOD_TICKS;
  const points = (isWhole ? loopPoints(loaded, experiment.peak, experiment.pace) : [])
    .filter(({ relativeSigma }) => relativeSigma < WORST_SIGMA)
    .map((point) => ({ ...point, lagDeg: nearestTurn(point.lagDeg, modelled(point.frequencyHz).lagDeg) }));
  const margins = measuredMargins(points);
  const predicted = lawMargins(plant, law, task.tickS);
  const phaseHalfDeg = Z_95 * DEG_PER_RAD * sigmaNear(points, margins.phase?.frequencyHz);
  const atLimit = mean(
    samples.input.map((command) => Number(command <= task.range.low || command >= task.range.high)),
  );
  const [phaseDeg, predictedDeg] = [margins, predicted].map(({ phase }) => phase?.marginDeg ?? Number.NaN);
  const { verdict } = judged(
    [
      trialFindings(loaded),
      found(
        'doubt',
        'The command was at its limit',
        atLimit > MOST_AT_LIMIT &&
          `It was there for ${percent(atLimit)} of the time, so the loop was not linear and these margins are rough.`,
      ),
      found(
        'doubt',
        'No crossover was measured',
        !margins.phase &&
          "The loop's magnitude does not cross 1 between the frequencies that could be measured.",
      ),
      found(
        'doubt',
        'Thin margin on the rig',
        phaseDeg < THIN_MARGIN.phaseDeg &&
          `It has under ${THIN_MARGIN.phaseDeg} degrees. Measure the model again.`,
      ),
      found(
        'doubt',
        'The margin is not as predicted',
        Math.abs(phaseDeg - predictedDeg) > phaseHalfDeg + MODEL_SLACK_DEG &&
          'The model lacks some lag or gain near the crossover.',
      ),
    ].flat(),
    'The margin is as predicted',
  );
  return {
    label,
    law,
    points,
    margins,
    phaseHalfDeg,
    ...gainInterval(points, margins),
    plant,
    predicted,
    verdict,
  };
}
