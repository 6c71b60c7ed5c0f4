import { interpolate, outputGroups, type Point, pointsOf } from '../compare/points';
import { COURSE } from '../course';
import { fitForm } from '../model/fit';
import type { OutputModel } from '../model/fit-runs';
import { type FormChoice, formOf } from '../model/forms';
import { bodeOf, inSeries, type TransferFunction } from '../model/transfer-function';
import { type Run, runLabel } from '../run';
import { significant } from '../text';
import { isStable, type Margins, marginsOf, marginsOver } from './margins';
import { controllerOf, type Pid, SAMPLE_S } from './pid';
import { sampledMargins } from './sampled-loop';
import { type StepResponse, stepResponse } from './step';

/** The smallest margins over several runs, and whose they are. */
export interface WorstMargins extends Margins {
  phaseFrom?: string;
  gainFrom?: string;
}

export interface Design {
  pid: Pid;
  loop: TransferFunction;
  stable: boolean;
  /** Of the continuous loop, which the plots show. */
  margins: Margins;
  sampledMargins: Margins;
  /** From the points alone, between their lowest and highest frequency. */
  worstMeasured: WorstMargins;
  /** From a model fitted to each run alone, at the voltage that it ran at. */
  worstModelled: WorstMargins;
  /** The controller times each point that the model was fitted to. */
  loopPoints: Point[];
  stepSize: number;
  limited: StepResponse;
  linear: StepResponse;
  warnings: string[];
}

const LONGEST_S = 30;
const SETTLED = 0.02;
const THIN_MARGIN = { phaseDeg: 30, gainDb: 6 };

function through(controller: TransferFunction, points: Point[]): Point[] {
  const bode = bodeOf(controller);
  return points.map((point) => {
    const { magnitude, lagDeg } = bode(point.frequencyHz);
    return { ...point, magnitude: point.magnitude * magnitude, lagDeg: point.lagDeg + lagDeg };
  });
}

function measuredMargins(loopPoints: Point[]): Margins {
  const frequenciesHz = [...new Set(loopPoints.map((point) => point.frequencyHz))];
  return marginsOver((hz) => interpolate(loopPoints, hz) ?? loopPoints[0], frequenciesHz);
}

function worstOf(all: { label: string; margins: Margins }[]): WorstMargins {
  const worst: WorstMargins = { phase: null, gain: null };
  for (const {
    label,
    margins: { phase, gain },
  } of all) {
    if (phase && !(worst.phase && worst.phase.marginDeg <= phase.marginDeg))
      Object.assign(worst, { phase, phaseFrom: label });
    if (gain && !(worst.gain && Math.abs(worst.gain.marginDb) <= Math.abs(gain.marginDb)))
      Object.assign(worst, { gain, gainFrom: label });
  }
  return worst;
}

/** The samples until the output stays within 2% of where it ends, or null if it is still moving at the end. */
export function settlingSamples({ output }: StepResponse): number | null {
  const end = output[output.length - 1];
  const samples = output.findLastIndex((value) => Math.abs(value - end) > SETTLED * Math.abs(end)) + 1;
  return samples < 0.8 * output.length ? samples : null;
}

function grows({ output }: StepResponse, size: number): boolean {
  const peak = (values: number[]): number =>
    values.reduce((most, value) => Math.max(most, Math.abs(value - size)), 0);
  return (
    output.length < LONGEST_S / SAMPLE_S ||
    peak(output.slice(-output.length / 4)) > 2 * peak(output.slice(0, output.length / 2))
  );
}

function warningsAbout(design: Design, model: OutputModel, unstableRuns: string[]): string[] {
  const { phase, gain } = design.sampledMargins;
  const [lowHz, highHz] = [model.points[0].frequencyHz, model.points[model.points.length - 1].frequencyHz];
  const outside = (what: string, hz: number | undefined): string | false =>
    hz !== undefined &&
    (hz < lowHz || hz > highHz) &&
    `The ${what} at ${significant(hz, 3)} Hz lies outside the measured band, ${significant(lowHz, 3)} to ${significant(highHz, 3)} Hz, so that margin rests on the model alone.`;
  const thin =
    (phase && phase.marginDeg < THIN_MARGIN.phaseDeg) ||
    (gain && Math.abs(gain.marginDb) < THIN_MARGIN.gainDb);
  return [
    !design.stable && 'The closed loop is unstable. Do not run these gains.',
    design.stable &&
      unstableRuns.length > 0 &&
      `The loop is unstable with the model of ${unstableRuns.join(', ')} alone.`,
    design.stable &&
      !!thin &&
      `The margins are thin: aim for ${THIN_MARGIN.phaseDeg} degrees and ${THIN_MARGIN.gainDb} dB or more.`,
    model.poor && 'The model fits poorly, so its margins and step response are not to be relied on.',
    ...(model.poor ? model.warnings.slice(1) : []),
    !phase && "The loop's magnitude never crosses 1, so there is no crossover and no phase margin.",
    outside('crossover', phase?.frequencyHz),
    outside('phase crossover', gain?.frequencyHz),
  ].filter((warning) => warning !== false);
}

/** What these gains would do with this model, and with each output of each of the runs. */
export function designLoop(
  model: OutputModel,
  runs: Run[],
  choice: FormChoice,
  pid: Pid,
  stepSize: number,
): Design {
  const controller = controllerOf(pid);
  const plant = model.transferFunction;
  const loop = inSeries(controller, plant);
  // One set of gains usually drives both wheels, so the worst is taken over all like outputs.
  const groups = outputGroups(runs).filter((group) => group.magnitudeUnit === model.magnitudeUnit);
  const alike = groups.filter(({ name }) => name === model.name || model.magnitudeUnit.startsWith('rad'));
  const cases = alike.flatMap(({ name, runs: own }) =>
    own.map((run) => ({ label: `${runLabel(run)} ${name}`, points: pointsOf(run, name) })),
  );
  const ownModels = cases.flatMap(({ label, points }) => {
    const fit = fitForm(formOf(choice), points);
    return fit ? [{ label, plant: fit.transferFunction }] : [];
  });

  const [limited, linear] = [COURSE.commandLimit, Number.POSITIVE_INFINITY].map((limit) =>
    stepResponse(plant, pid, stepSize, limit, LONGEST_S / SAMPLE_S),
  );
  const design: Design = {
    pid,
    loop,
    // Sampling can tip over a loop that is only just stable in continuous time.
    stable: isStable(loop) && !grows(linear, stepSize),
    margins: marginsOf(loop),
    sampledMargins: sampledMargins(plant, pid),
    worstMeasured: worstOf(
      cases.map(({ label, points }) => ({ label, margins: measuredMargins(through(controller, points)) })),
    ),
    worstModelled: worstOf(
      ownModels.map(({ label, plant: own }) => ({ label, margins: sampledMargins(own, pid) })),
    ),
    loopPoints: through(controller, model.points),
    stepSize,
    limited,
    linear,
    warnings: [],
  };
  const unstableRuns = ownModels
    .filter((own) => !isStable(inSeries(controller, own.plant)))
    .map(({ label }) => label);
  return { ...design, warnings: warningsAbout(design, model, unstableRuns) };
}
