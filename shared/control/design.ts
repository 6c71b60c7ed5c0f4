import { outputGroups, type Point, pointsOf } from '../analysis/compare/points';
import { RADIANS_PER_COMMAND, type Run, runLabel } from '../common/run';
import { batteryEffect } from '../model/battery-effect';
import { hasFriction } from '../model/expected';
import type { FitOptions, OutputModel } from '../model/fit-runs';
import { fitToPoints } from '../model/fit-to-points';
import { formOf } from '../model/forms';
import { wheelIn } from '../model/predict';
import { bodeOf, inSeries, integrates, type TransferFunction } from '../model/transfer-function';
import { judgeDesign } from './design-verdict';
import { type Firmware, plantFor, withoutHold } from './firmware';
import { isStable, type Margins, marginsOf, measuredMargins } from './margins';
import type { Design, WorstMargins } from './outcome';
import { controllerOf, type Pid } from './pid';
import { linearPlant, type SteppedPlant, wheelPlant } from './plants';
import { sampledMargins } from './sampled-loop';
import { type StepResponse, stepFigures, stepResponse } from './step';

/** A step is followed for longer in a slow loop, within these bounds. */
const FOLLOWED_TICKS = { least: 15_000, most: 300_000 };

function through(controller: TransferFunction, points: Point[]): Point[] {
  const bode = bodeOf(controller);
  return points.map((point) => {
    const { magnitude, lagDeg } = bode(point.frequencyHz);
    return { ...point, magnitude: point.magnitude * magnitude, lagDeg: point.lagDeg + lagDeg };
  });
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

function grows({ output }: StepResponse, size: number, samples: number): boolean {
  const peak = (values: number[]): number =>
    values.reduce((most, value) => Math.max(most, Math.abs(value - size)), 0);
  return (
    output.length < samples ||
    peak(output.slice(-output.length / 4)) > 2 * peak(output.slice(0, output.length / 2))
  );
}

/** What is being designed for, besides the gains. */
export interface Task {
  firmware: Firmware;
  stepSize: number;
}

/** A radian, or in other units a round step that the limit can about follow at the plant's corner. */
export function usualStep(model: OutputModel, { limit }: Firmware): number {
  if (model.magnitudeUnit === RADIANS_PER_COMMAND) return 1;
  const reach = limit * bodeOf(model.transferFunction)(model.cornerHz ?? model.bandHz[0]).magnitude;
  return Number((reach / 2).toPrecision(1)) || 1;
}

/** Each output of each run that the gains will drive too. One set of gains usually drives both wheels. */
function casesOf(model: OutputModel, runs: Run[]): { label: string; run: Run; points: Point[] }[] {
  return outputGroups(runs)
    .filter(
      ({ name, magnitudeUnit }) =>
        magnitudeUnit === model.magnitudeUnit && (name === model.name || magnitudeUnit.startsWith('rad')),
    )
    .flatMap(({ name, runs: own }) =>
      own.map((run) => ({ label: `${runLabel(run)} ${name}`, run, points: pointsOf(run, name) })),
    );
}

/**
 * The plant as each run saw it, at the voltage that it ran at. Points cannot be fitted for that where there is
 * friction, which hides some of the gain from them, so there the model is scaled to the run's highest voltage.
 */
function ownPlants(
  model: OutputModel,
  runs: Run[],
  options: FitOptions,
): { label: string; plant: TransferFunction }[] {
  const form = model.model;
  if (form !== 'motor-friction') {
    return casesOf(model, runs).flatMap(({ label, points }) => {
      const fit = fitToPoints(formOf({ ...options, model: form }), points);
      return fit ? { label, plant: fit.transferFunction } : [];
    });
  }
  return runs.flatMap((run) => {
    const volts = run.trials.reduce((most, { voltage }) => Math.max(most, voltage ?? 0), 0);
    const scale = { numerator: [volts / (options.nominalVolts ?? volts)], denominator: [1], delayS: 0 };
    return volts > 0 && run.magnitudeUnit === model.magnitudeUnit
      ? { label: runLabel(run), plant: inSeries(scale, model.transferFunction) }
      : [];
  });
}

function realPlant(model: OutputModel, held: TransferFunction, tickS: number): SteppedPlant {
  const wheel = wheelIn(model);
  if (!wheel) return linearPlant(held, tickS);
  return wheelPlant({ ...wheel, delayS: held.delayS }, integrates(held), tickS);
}

/** What these gains would do with this model, and with each output of each of the runs. With no runs it is quick. */
export function designLoop(
  model: OutputModel,
  runs: Run[],
  options: FitOptions,
  pid: Pid,
  { firmware, stepSize }: Task,
): Design {
  const { tickS } = firmware;
  const controller = controllerOf(pid, tickS);
  const plant = plantFor(model, firmware);
  const loop = inSeries(controller, plant);
  const own = ownPlants(model, runs, options).map((one) => ({
    ...one,
    plant: plantFor({ ...model, transferFunction: one.plant }, firmware),
  }));

  const margins = marginsOf(loop);
  const wantedS = 20 * plant.delayS + 6 / (margins.phase?.frequencyHz ?? model.cornerHz ?? 1);
  const ticks = Math.round(Math.max(FOLLOWED_TICKS.least, Math.min(FOLLOWED_TICKS.most, wantedS / tickS)));
  const held = withoutHold(plant, tickS);
  const move = { size: stepSize, ticks, count: model.count };
  const limited = stepResponse(realPlant(model, held, tickS), pid, firmware, move);
  const linear = stepResponse(
    linearPlant(held, tickS),
    pid,
    { tickS, limit: Number.POSITIVE_INFINITY },
    { size: stepSize, ticks },
  );
  const design = {
    pid,
    firmware,
    loop,
    // Sampling can tip over a loop that is only just stable in continuous time.
    stable: isStable(loop) && !grows(linear, stepSize, ticks),
    margins,
    sampledMargins: sampledMargins(plant, pid, tickS),
    worstMeasured: worstOf(
      casesOf(model, runs).flatMap(({ label, points }) =>
        points.length ? { label, margins: measuredMargins(through(controller, points)) } : [],
      ),
    ),
    worstModelled: worstOf(
      own.map(({ label, plant: one }) => ({ label, margins: sampledMargins(one, pid, tickS) })),
    ),
    loopPoints: through(controller, model.points),
    bandHz: model.bandHz,
    stepSize,
    count: move.count,
    hasFriction: hasFriction(model),
    uncertainty: batteryEffect(model, options.nominalVolts, runs)?.uncertainty,
    limited,
    linear,
    step: stepFigures(limited, tickS, move),
    countsPerTurn: model.countsPerTurn,
  };
  const unstableRuns = own
    .filter((one) => !isStable(inSeries(controller, one.plant)))
    .map(({ label }) => label);
  return { ...design, ...judgeDesign(design, model, unstableRuns) };
}
