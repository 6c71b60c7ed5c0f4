import type { Fit } from '../fit';
import { FORM_NAMES, type Form, type FormChoice, type FormName, formOf } from '../forms';
import { DECISIVE } from '../judge';
import { isUnstable } from '../transfer-function';
import { isGentle } from './experiment';
import { delayIndex } from './family';
import { fitInTime, sigmaOfSpan, type TimeFit } from './fit-in-time';
import { determinedOf, isIncomplete, isPoor, LEAST_EXCESS } from './judge';
import { linearFamily } from './linear';
import { problemOf } from './problem';
import { frictionStart, linearStart, type Survey, surveyOf } from './search';
import type { Stretch } from './stretch';
import { wheelOf } from './wheel';

/** A form with more values must leave less than this share of a simpler one's error beyond the noise. */
const WORTHWHILE = 0.75;
/** What moves to a position is a machine, in which friction is likely. There it need gain less. */
const WORTHWHILE_IN_A_MACHINE = 0.95;
/** An error beyond the noise of less than this calls for no further form. */
const NEGLIGIBLE = 0.005;
/** Friction and dead band of less than this share of the input change a linear gain by too little to matter. */
export const SLIGHT_FRICTION = 0.015;
/** Bode points that a lag meets this well show what kind of output it is. */
const SURE = { error: 0.25, lead: 2, points: 5 };

/** A delay of over a tick may be standing in for a second lag, which costs little error but is a wrong number. */
function leavesNothing({ quality, family, values, binned }: TimeFit): boolean {
  const isDelayed = binned.some(({ stretch }) => values[delayIndex(family)] > stretch.tickS);
  return quality.excess <= (isDelayed ? LEAST_EXCESS : NEGLIGIBLE);
}

/**
 * Under a gentle input friction and a dead band do nearly the same, and each share between them may be a minimum
 * of its own. So both extremes are tried too, and the intervals span every fit that is about as well supported.
 */
function withBestShare(first: TimeFit, { stretches, yardstick }: Survey): TimeFit {
  const [gain, timeConstantS, delayS, friction, deadBand, offset] = first.values;
  const lost = friction + deadBand;
  if (lost === 0 || !isGentle(timeConstantS + delayS, stretches)) return first;
  const others = [lost, 0]
    .filter((own) => own !== friction)
    .map((own) =>
      fitInTime(
        problemOf(
          first.family,
          [gain, timeConstantS, delayS, own, lost - own, offset],
          stretches,
          yardstick,
          true,
        ),
      ),
    );
  const [best, ...rest] = [first, ...others].sort((a, b) => a.score - b.score);
  const asGood = rest.filter(({ score }) => score - best.score <= DECISIVE);
  const sigmas = best.sigmas.map((sigma, k) =>
    Math.max(sigma, ...asGood.map(({ values }) => sigmaOfSpan(values[k] - best.values[k]))),
  );
  return { ...best, sigmas };
}

export function beats(fit: TimeFit, simpler: TimeFit, worthwhile = WORTHWHILE): boolean {
  const { excess } = simpler.quality;
  return (
    simpler.score - fit.score > DECISIVE &&
    !leavesNothing(simpler) &&
    fit.quality.excess < worthwhile * excess
  );
}

/** The share of the largest input that a `motor-friction` fit's friction and dead band take. */
export function lostShareOf({ values, peakInput }: TimeFit): number {
  const { friction, deadBand } = wheelOf(values);
  return (friction + deadBand) / peakInput;
}

/** A coarse encoder's noise can drown all that a plain lag misses, and yet the many rows show the friction. */
function showsThroughNoise(fit: TimeFit, lag: TimeFit): boolean {
  const isDrowned = lag.quality.excess < lag.quality.noise;
  return isDrowned && lag.score - fit.score > DECISIVE && lostShareOf(fit) >= SLIGHT_FRICTION;
}

/** The fits in time to one output's data. Each is made when it is first asked for. */
export class Contest {
  private readonly survey: Survey;
  private readonly fits = new Map<string, TimeFit>();

  /** `toPoints` are the forms' fits to the same output's Bode points, of which there are `points`. */
  constructor(
    stretches: Stretch[],
    private readonly choice: FormChoice,
    private readonly toPoints: Fit[],
    points: number,
  ) {
    const lags = toPoints
      .filter(({ form }) => form.name === 'motor' || form.name === 'first-order')
      .sort((a, b) => a.rmsError - b.rmsError);
    const hints = lags.map(({ form, values }) => ({ integrates: form.name === 'motor', values }));
    const isSure =
      points >= SURE.points &&
      lags.length === 2 &&
      lags[0].rmsError < Math.min(SURE.error, lags[1].rmsError / SURE.lead);
    this.survey = surveyOf(stretches, hints, isSure ? hints[0] : undefined);
  }

  /** Those made so far, the best supported first. */
  get made(): TimeFit[] {
    return [...this.fits.values()].sort((a, b) => a.score - b.score);
  }

  friction(): TimeFit {
    return this.once('motor-friction', () =>
      withBestShare(fitInTime(frictionStart(this.survey)), this.survey),
    );
  }

  linear(model: FormName): TimeFit {
    return this.once(model, () => {
      const form = formOf({ ...this.choice, model });
      const known = model !== this.lagName && this.promising.find((fit) => fit.form.name === model);
      if (known) return this.from(known.form, known.values);
      const simpler = model === 'general' ? [this.linear(this.lagName), this.linear('second-order')] : [];
      const free = fitInTime(
        linearStart(
          form,
          this.survey,
          simpler.map(({ family, values }) => family.transferFunction(values)),
        ),
      );
      if (!this.survey.integrates || !form.withPoleAtZero) return free;
      // The last value before the delay is the one that is held at zero.
      const held = this.from(form.withPoleAtZero(), free.values.toSpliced(-2, 1));
      return beats(free, held) ? free : held;
    });
  }

  /** The simplest linear form that no other beats. Only a stable one whose values the data determine can beat it. */
  bestLinear(): TimeFit {
    const lag = this.linear(this.lagName);
    if (leavesNothing(lag)) return lag;
    // The simpler come first, so that of two that do alike it is the simpler that stays.
    const rivals = FORM_NAMES.filter(
      (name) => this.toPoints.length === 0 || this.promising.some(({ form }) => form.name === name),
    );
    return rivals
      .map((model) => this.linear(model))
      .filter(
        (fit) =>
          !isUnstable(fit.family.transferFunction(fit.values)) &&
          determinedOf(fit, fit.sigmas).slice(0, -1).every(Boolean),
      )
      .reduce((best, fit) => (beats(fit, best) ? fit : best), lag);
  }

  /** Whether friction or a dead band explains what no linear form does, as it would not of a plant that is no motor. */
  showsFriction(): boolean {
    const fit = this.friction();
    if (lostShareOf(fit) === 0 || isPoor(fit)) return false;
    const lag = this.linear(this.lagName);
    if (this.survey.integrates && showsThroughNoise(fit, lag)) return true;
    if (!beats(fit, lag, this.survey.integrates ? WORTHWHILE_IN_A_MACHINE : WORTHWHILE)) return false;
    // A linear form with more poles may copy some of what friction does. It must do better, not just as well.
    return !isIncomplete(fit) || beats(fit, this.bestLinear(), this.survey.integrates ? 1 : WORTHWHILE);
  }

  /** The stable fits to the points that are better supported than the plain lag's. */
  private get promising(): Fit[] {
    const lag = this.toPoints.find(({ form }) => form.name === this.lagName);
    return this.toPoints.filter(
      (fit) => !(lag && lag.score <= fit.score) && !isUnstable(fit.transferFunction),
    );
  }

  private get lagName(): FormName {
    return this.survey.integrates ? 'motor' : 'first-order';
  }

  private from(form: Form, values: number[]): TimeFit {
    const { stretches, yardstick } = this.survey;
    return fitInTime(problemOf(linearFamily(form), values, stretches, yardstick, true));
  }

  private once(name: string, make: () => TimeFit): TimeFit {
    const fit = this.fits.get(name) ?? make();
    this.fits.set(name, fit);
    return fit;
  }
}
