import type { Point } from '../analysis/compare/points';
import { percent, significant } from '../common/text';
import type { Fit } from './fit';
import { fitToPoints, fitWithZeros } from './fit-to-points';
import { FORM_NAMES, type FormChoice, formOf } from './forms';
import { bestSupported, cornerHzOf, determinedOf, isPoor, judge } from './judge';
import { type Fitted, unitText } from './output-model';
import { beats, Contest, lostShareOf, SLIGHT_FRICTION } from './time/contest';
import { describe } from './time/describe';
import type { TimeFit } from './time/fit-in-time';
import { isIncomplete } from './time/judge';
import type { Stretch } from './time/stretch';

/** All that was measured of one output. */
export interface Evidence {
  points: Point[];
  stretches: Stretch[];
  magnitudeUnit: string;
  /** Of the inputs that a linear model would rest on. */
  amplitudes: number[];
  /** Whether some points come from a table, which a fit in time would leave out. */
  hasTable: boolean;
}

/** Amplitudes within this ratio count as one. */
const SAME_AMPLITUDE = 1.1;

function fromPoints(fit: Fit, best: Fit, fits: Fit[], { points, magnitudeUnit }: Evidence): Fitted {
  const determined = determinedOf(fit, points);
  return {
    model: fit.form.name,
    formula: fit.form.formula,
    estimates: fit.form.parameters.map(({ key, label, unit }, k) => ({
      key,
      label,
      value: fit.values[k],
      sigma: fit.sigmas[k],
      unit: unitText(unit, magnitudeUnit),
      determined: determined[k],
    })),
    transferFunction: fit.transferFunction,
    rmsError: fit.rmsError,
    poor: isPoor(fit, points),
    ...judge(fit, best, points),
    cornerHz: cornerHzOf(fit, points),
    bandHz: [points[0].frequencyHz, points[points.length - 1].frequencyHz],
    comparison: fits.map(({ form, rmsError, score }) => ({
      model: form.name,
      rmsError,
      score: score - fits[0].score,
    })),
  };
}

/** A linear model, with what friction and mixed amplitudes do to it. `rough` is the fit that shows friction, if one does. */
function withCautions(linear: Fitted, { amplitudes }: Evidence, rough: TimeFit | null): Fitted {
  const [least, most] = [Math.min(...amplitudes), Math.max(...amplitudes)];
  const isMixed = most > SAME_AMPLITUDE * least;
  const span = `${isMixed ? `${significant(least, 3)} to ` : ''}${significant(most, 3)}`;
  const pooled = isMixed
    ? [
        `Trials of different amplitudes, ${span}, are pooled in one linear model. With friction each has a gain of its own: fit them apart, or use the motor-friction form.`,
      ]
    : [];
  const lost = rough ? lostShareOf(rough) : 0;
  if (lost < SLIGHT_FRICTION) return { ...linear, warnings: [...linear.warnings, ...pooled] };
  const text = `Friction or a dead band takes about ${percent(lost)} of the input, so this model's gain holds at this amplitude${amplitudes.length ? ` (${span})` : ''} only. The motor-friction form gives the motor's own.`;
  const advice = 'The motor has friction or a dead band. Use the motor-friction form.';
  return {
    ...linear,
    verdict:
      linear.verdict.tone === 'bad'
        ? { ...linear.verdict, advice }
        : { tone: 'doubt', headline: 'Holds at this amplitude only', advice },
    warnings: [text, ...linear.warnings, ...pooled],
  };
}

/** Friction bends every other trial, so a linear model rests on the points that it has dropped out of, if they suffice. */
function withoutFriction(evidence: Evidence, choice: FormChoice): Fitted | null {
  const points = evidence.points.filter(({ frictionFree }) => frictionFree);
  if (points.length === 0) return null;
  const fitted = fitOutput({ ...evidence, points, stretches: [], amplitudes: [] }, choice);
  const text =
    'This is the motor without its friction: it rests only on the points measured about an offset. The motor-friction form uses every trial, and gives the friction too.';
  return fitted && { ...fitted, warnings: [...fitted.warnings, text] };
}

function moves({ stretches }: Evidence): boolean {
  return stretches.some(({ output }) => output.some((value) => value !== output[0]));
}

/** A linear form is fitted in time if the data hold steps or too few Bode points. Null if there is too little of either. */
export function fitOutput(evidence: Evidence, choice: FormChoice): Fitted | null {
  const { points, stretches, magnitudeUnit } = evidence;
  const { model } = choice;
  const simplestFirst = FORM_NAMES.flatMap(
    (name) => fitToPoints(formOf({ ...choice, model: name }), points) ?? [],
  );
  const usual = simplestFirst.toSorted((a, b) => a.score - b.score);
  const isUnexplained = model === 'auto' && usual.length > 0 && usual.every((fit) => isPoor(fit, points));
  const withZeros = isUnexplained && fitWithZeros(points, Math.min(...usual.map(({ rmsError }) => rmsError)));
  const fits = withZeros ? [withZeros, ...usual.filter(({ form }) => form.name !== 'general')] : usual;
  const best = bestSupported(fits, points);
  const toPoints = model === 'auto' ? best : fits.find(({ form }) => form.name === model);
  // Sinusoids that are too few to give a linear model as points are too few in time as well.
  const allowsLinear = !!toPoints || stretches.some(({ frequencyHz }) => frequencyHz === null);
  const isWorthTrying = allowsLinear || model === 'motor-friction' || model === 'auto';
  // The curve of steps is too narrow to settle what kind of output it is. Its fits are only starts, unless they are poor.
  const isAllSteps = stretches.every(({ stepped }) => stepped);
  const guides = isAllSteps && (isUnexplained || (best && isPoor(best, points))) ? [] : simplestFirst;
  const contest =
    isWorthTrying && moves(evidence)
      ? new Contest(stretches, choice, guides, isAllSteps ? 0 : points.length)
      : null;
  if (model === 'motor-friction' || (model === 'auto' && contest?.showsFriction())) {
    if (!contest) return null;
    const fit = contest.friction();
    const rival = isIncomplete(fit) && contest.bestLinear();
    const fitted = describe(fit, contest.made, rival && beats(rival, fit) && supports(rival), magnitudeUnit);
    // So few sinusoids show the values only through friction's harmonics, which any other fault would bend.
    const isShown = !isIncomplete(fit) && fitted.estimates.slice(0, 2).every(({ determined }) => determined);
    return model === 'motor-friction' || allowsLinear || isShown ? fitted : null;
  }
  if (!allowsLinear) return null;
  const rough = contest?.showsFriction() ? contest.friction() : null;
  const unbent = rough && withoutFriction(evidence, choice);
  if (unbent) return unbent;
  const onPoints =
    toPoints && best ? withCautions(fromPoints(toPoints, best, fits, evidence), evidence, rough) : null;
  const holdsSteps = !evidence.hasTable && stretches.some(({ stepped }) => stepped);
  if (!contest || (onPoints && !holdsSteps)) return onPoints;
  const rival = contest.bestLinear();
  const fit = model === 'auto' ? rival : contest.linear(model);
  const inTime = describe(fit, contest.made, beats(rival, fit) && supports(rival), magnitudeUnit);
  // Many repeated steps give a sound curve even through a disturbance that spoils the rows.
  const isCurveBetter = inTime.poor && onPoints?.verdict.tone === 'good';
  return isCurveBetter ? onPoints : withCautions(inTime, evidence, rough);
}

function supports({ family }: TimeFit): string {
  return `The data support the ${family.name} form better.`;
}
