import { product } from '../../maths/polynomial';
import { dot, durationS, mean, median } from '../../maths/statistics';
import { type Form, type FormName, formOf, transferFunctionOf } from '../forms';
import { logSpaced, type TransferFunction } from '../transfer-function';
import { binnedOf, binSFor, errorsOf, type Yardstick } from './bins';
import { isBeyondRecord, isLongLag } from './experiment';
import { linearFamily } from './linear';
import { closest, errorsAt, type Problem, problemOf, solved, sumOfSquares } from './problem';
import { excerptsOf, peakInputOf, type Stretch } from './stretch';
import { wheelFamily } from './wheel';

/** A first-order lag near the data, from which every form's search sets out. */
export interface Outline {
  /** Whether the output is the lag's integral, as a position is. */
  integrates: boolean;
  /** Gain, time constant and delay. */
  values: number[];
}

/** The data of one output, and what has been found out about them. */
export interface Survey extends Outline {
  stretches: Stretch[];
  excerpts: Stretch[];
  yardstick: Yardstick;
}

const GRID = { timeConstants: 8, delays: 24, frequencies: 24, resonances: 6, followed: 3 };
const CLEAR_LEAD = 1.3;
/** Friction to start from, as shares of the largest input. */
const FRICTION_STARTS = [0.04, 0.3];

const named = (model: FormName): Form => formOf({ model, poles: 1, zeros: 0 });
const lagForm = (integrates: boolean): Form => named(integrates ? 'motor' : 'first-order');

function timeScales(excerpts: Stretch[]): { tickS: number; lengthS: number } {
  return {
    tickS: median(excerpts.map(({ tickS }) => tickS)),
    lengthS: median(excerpts.map(({ timeS }) => durationS(timeS))),
  };
}

/** Tries each shape at each delay, with the gain that suits it, and follows the best few to their minima. */
function bestOnGrid(
  form: Form,
  shapes: number[][],
  delaysS: number[],
  excerpts: Stretch[],
  yardstick: Yardstick,
): Problem {
  const family = linearFamily(form);
  const base = problemOf(family, [1, ...shapes[0], 0], excerpts, yardstick, true);
  const tried = shapes.flatMap((shape) => {
    const left = errorsAt({ ...base, values: [0, ...shape, 0] });
    const own = delaysS.map((delayS) => {
      // The errors are linear in the gain.
      const taken = errorsAt({ ...base, values: [1, ...shape, delayS] });
      let [along, size] = [0, 0];
      taken.forEach((errors, k) => {
        for (let bin = 0; bin < errors.length; bin++) errors[bin] = left[k][bin] - errors[bin];
        along += dot(errors, left[k]);
        size += dot(errors, errors);
      });
      return {
        values: [along / size || 1, ...shape, delayS],
        cost: sumOfSquares(left) - ((along * along) / size || 0),
      };
    });
    return own.sort((a, b) => a.cost - b.cost)[0];
  });
  const starts = tried.sort((a, b) => a.cost - b.cost).slice(0, GRID.followed);
  return closest(
    starts.map(({ values }) => solved(problemOf(family, values, excerpts, yardstick, true), 1e-3, 15)),
  );
}

/** The changes of the output decide its kind, as a position drifts. Where noise drowns them, its levels have a say. */
function outlineOf(excerpts: Stretch[], hints: Outline[]): Outline {
  const { tickS, lengthS } = timeScales(excerpts);
  const shapes = logSpaced(tickS, lengthS, GRID.timeConstants).map((timeConstantS) => [timeConstantS]);
  const delaysS = logSpaced(tickS / 2, lengthS / 3, GRID.delays);
  const yardstick = (differenced: boolean): Yardstick => ({
    binS: Math.min(3 * tickS, lengthS / 50),
    differenced,
  });
  const kinds = [true, false].map((integrates) => {
    const found = bestOnGrid(lagForm(integrates), shapes, delaysS, excerpts, yardstick(integrates));
    const hinted = hints
      .filter((hint) => hint.integrates === integrates)
      .map(({ values }) => solved({ ...found, values }, 1e-3, 15));
    const { family, values } = closest([...hinted, found]);
    const [ofChanges, ofLevels] = [true, false].map((differenced) =>
      sumOfSquares(
        errorsAt({ ...problemOf(family, values.with(2, 0), excerpts, yardstick(differenced), true), values }),
      ),
    );
    return { integrates, values, ofChanges, ofLevels };
  });
  const [position, speed] = kinds;
  const lead = speed.ofChanges / position.ofChanges;
  if (lead > CLEAR_LEAD || lead * speed.ofLevels > position.ofLevels) return position;
  if (!isLongLag(speed.values[1], excerpts)) return speed;
  // A slow speed is nearly a position, and its leak may only be copying friction. So both get friction too.
  const [turning, leaking] = kinds.map(({ integrates, values }) => {
    const own = yardstick(integrates);
    const linear = problemOf(linearFamily(lagForm(integrates)), values, excerpts, own, true);
    return closest([linear, roughWheel({ integrates, values }, excerpts, own)]);
  });
  const [inChanges, inLevels] = [true, false].map(
    (differenced) => missOf(turning, differenced) / missOf(leaking, differenced),
  );
  // A true leak shows in the levels. One too slow for the record must show in the changes too, which do not drift.
  const leaks =
    inLevels > CLEAR_LEAD &&
    inChanges > (isBeyondRecord(leaking.values[1], excerpts) ? CLEAR_LEAD : 1 / CLEAR_LEAD);
  return leaks ? speed : position;
}

/** How far a fit misses the output's changes or its levels, whichever it was fitted to. Where a level starts does not count. */
function missOf({ family, values, settled, binned, yardstick }: Problem, differenced: boolean): number {
  const simulate = family.simulator(values, settled);
  return sumOfSquares(
    binned.map((own) => {
      const errors = errorsOf(binnedOf(own.stretch, { ...yardstick, differenced }, 0), simulate(own));
      const level = differenced ? 0 : mean(errors);
      return errors.map((error) => error - level);
    }),
  );
}

/** `hints` come from Bode points. One that is `sure` spares the search, unless it is a speed that may be a position. */
export function surveyOf(stretches: Stretch[], hints: Outline[], sure?: Outline): Survey {
  const excerpts = excerptsOf(stretches);
  const { integrates, values } =
    sure && (sure.integrates || !isLongLag(sure.values[1], excerpts)) ? sure : outlineOf(excerpts, hints);
  const binS = Math.max(binSFor(stretches, values[1]), timeScales(stretches).tickS);
  return { integrates, values, stretches, excerpts, yardstick: { binS, differenced: integrates } };
}

/** A model with extra poles and zeros too fast to change it much, as a general form's values. */
function widened(
  { numerator, denominator, delayS }: TransferFunction,
  { shape }: Form,
  fastS: number,
  slowS: number,
): number[] {
  let [top, bottom] = [
    numerator,
    denominator.at(-1) ? denominator : product(denominator.slice(0, -1), [1, 1 / slowS]),
  ];
  while (bottom.length <= shape.poles) bottom = product(bottom, [fastS / bottom.length, 1]);
  while (top.length <= shape.zeros) top = product(top, [fastS / (3.5 * top.length), 1]);
  bottom = bottom.slice(-shape.poles - 1);
  return [...[...top, ...bottom.slice(1)].map((value) => value / bottom[0]), Math.max(0, delayS - fastS / 3)];
}

/** A start for a linear form. The general form sets out from the `simpler` fits. */
export function linearStart(form: Form, survey: Survey, simpler: TransferFunction[]): Problem {
  const { integrates, values, stretches, excerpts, yardstick } = survey;
  const [, timeConstantS, delayS] = values;
  const { tickS, lengthS } = timeScales(excerpts);
  const family = linearFamily(form);
  const onGrid = (shapes: number[][]): number[] =>
    bestOnGrid(form, shapes, [tickS / 2, delayS / 2, delayS], excerpts, yardstick).values;
  const startOf = (): number[] => {
    if (form.name === lagForm(integrates).name) return values;
    if (form.name === 'second-order') {
      const frequencies = logSpaced(1 / lengthS, 2 / tickS, GRID.frequencies);
      return onGrid(frequencies.flatMap((radPerS) => [0.1, 0.5, 2].map((damping) => [radPerS, damping])));
    }
    if (form.name !== 'general')
      return onGrid(logSpaced(tickS, 10 * lengthS, GRID.timeConstants).map((own) => [own]));
    const fastS = Math.max(tickS, Math.min(timeConstantS / 4, lengthS / 50));
    const from = (system: TransferFunction, steps: number): Problem =>
      solved(
        problemOf(family, widened(system, form, fastS, 100 * lengthS), excerpts, yardstick, true),
        1e-3,
        steps,
      );
    // A resonance does not grow out of fast real poles, so it gets starts of its own.
    const lag = transferFunctionOf(lagForm(integrates), values);
    const resonant = logSpaced(0.5 / timeConstantS, 0.5 / tickS, GRID.resonances)
      .map((radPerS) => ({
        ...lag,
        denominator: product(lag.denominator, [radPerS ** -2, 0.4 / radPerS, 1]),
        delayS: delayS / 4,
      }))
      .filter(({ denominator }) => denominator.length <= form.shape.poles + 1)
      .map((system) => from(system, 3));
    const starts = simpler.map((system) => from(system, 30));
    return closest(resonant.length > 0 ? [...starts, solved(closest(resonant), 1e-3)] : starts).values;
  };
  return problemOf(family, startOf(), stretches, yardstick, true);
}

/** Friction makes a linear fit's gain and time constant too small, so the starts with more of it have more of those. */
function roughWheel({ integrates, values }: Outline, excerpts: Stretch[], yardstick: Yardstick): Problem {
  const [gain, timeConstantS, delayS] = values;
  const [family, peak] = [wheelFamily(integrates), peakInputOf(excerpts)];
  const starts = FRICTION_STARTS.map((share) => {
    const more = 1 / (1 - 1.5 * share);
    const own = [gain * more, timeConstantS * more, delayS, share * peak, 0.02 * peak, 0];
    return solved(problemOf(family, own, excerpts, yardstick, true), 1e-2, 20);
  });
  return closest(starts);
}

/** Under a slow input a delay does nearly what a lag does, and a lag that has shrunk to nothing never grows back. */
export function frictionStart(survey: Survey): Problem {
  const { stretches, excerpts, yardstick } = survey;
  const { family, values } = roughWheel(survey, excerpts, yardstick);
  const [, timeConstantS, delayS] = values;
  const start = problemOf(family, values, stretches, yardstick, true);
  const holdS = timeScales(stretches).tickS / 2;
  if (delayS - holdS < timeConstantS / 2) return start;
  const asLag = values.with(1, timeConstantS + delayS - holdS).with(2, holdS);
  return closest(
    [start, problemOf(family, asLag, stretches, yardstick, true)].map((own) => solved(own, 1e-3, 15)),
  );
}
