import { interpolate, outputGroups, type Point, pointsOf } from '../analysis/compare/points';
import { COURSE } from '../common/course';
import { type Run, runLabel } from '../common/run';
import { fitForm } from '../model/fit';
import type { OutputModel } from '../model/fit-runs';
import { type FormChoice, formOf } from '../model/forms';
import { bodeOf, inSeries, type TransferFunction } from '../model/transfer-function';
import { judgeDesign } from './design-verdict';
import { isStable, type Margins, marginsOf, marginsOver } from './margins';
import type { Design, WorstMargins } from './outcome';
import { controllerOf, type Pid, SAMPLE_S } from './pid';
import { sampledMargins } from './sampled-loop';
import { type StepResponse, stepResponse } from './step';

/** A step is followed for longer in a slow loop, within these bounds. */
const FOLLOWED_S = { least: 30, most: 600 };
const SETTLED = 0.02;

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

function grows({ output }: StepResponse, size: number, samples: number): boolean {
  const peak = (values: number[]): number =>
    values.reduce((most, value) => Math.max(most, Math.abs(value - size)), 0);
  return (
    output.length < samples ||
    peak(output.slice(-output.length / 4)) > 2 * peak(output.slice(0, output.length / 2))
  );
}

function stepFigures(limited: StepResponse, size: number): Design['step'] {
  const settling = settlingSamples(limited);
  const end = limited.output[limited.output.length - 1] / size;
  return {
    overshoot: limited.output.reduce((most, value) => Math.max(most, value / size - 1), 0),
    shortfall: 1 - end,
    // An output that has not moved yet has not settled.
    settlingS: settling ? settling * SAMPLE_S : null,
  };
}

/** What these gains would do with this model, and with each output of each of the runs. With no runs it is quick. */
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
    // Bode points hold the friction, which the margins are to be without.
    const fit =
      model.model !== 'motor-friction' && fitForm(formOf({ ...choice, model: model.model }), points);
    return fit ? [{ label, plant: fit.transferFunction }] : [];
  });

  const margins = marginsOf(loop);
  const wantedS = 20 * plant.delayS + 6 / (margins.phase?.frequencyHz ?? model.cornerHz ?? 1);
  const samples = Math.round(Math.max(FOLLOWED_S.least, Math.min(FOLLOWED_S.most, wantedS)) / SAMPLE_S);
  const [limited, linear] = [COURSE.commandLimit, Number.POSITIVE_INFINITY].map((limit) =>
    stepResponse(plant, pid, stepSize, limit, samples),
  );
  const design = {
    pid,
    loop,
    // Sampling can tip over a loop that is only just stable in continuous time.
    stable: isStable(loop) && !grows(linear, stepSize, samples),
    margins,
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
    step: stepFigures(limited, stepSize),
    countsPerTurn: model.countsPerTurn,
  };
  const unstableRuns = ownModels
    .filter((own) => !isStable(inSeries(controller, own.plant)))
    .map(({ label }) => label);
  return { ...design, ...judgeDesign(design, model, unstableRuns) };
}
