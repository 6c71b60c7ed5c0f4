import { condensed } from '../analysis/compare/condense';
import { type OutputGroup, pointsOf } from '../analysis/compare/points';
import { fitToPoints } from './fit-to-points';
import { FORM_NAMES, type FormChoice, formOf } from './forms';
import type { Fitted } from './output-model';

/** Runs that each fit this many times better alone than together are not of one plant. */
const BETTER_APART = 4;

/** Says so if a model misses only because its runs disagree, which no other form would mend. */
export function withRunsCompared(fitted: Fitted, { name, runs }: OutputGroup, choice: FormChoice): Fitted {
  if (!fitted.poor || fitted.inTime) return fitted;
  const each = runs.map((run) => condensed(pointsOf(run, name))).filter((points) => points.length > 0);
  if (each.length < 2) return fitted;
  const forms = FORM_NAMES.filter((model) => choice.model === 'auto' || model === choice.model);
  const fitsAlone = each.every((points) =>
    forms.some((model) => {
      const fit = fitToPoints(formOf({ ...choice, model }), points);
      return fit && BETTER_APART * fit.rmsError < fitted.rmsError;
    }),
  );
  if (!fitsAlone) return fitted;
  const advice = 'The runs disagree, and each fits well alone. Fit only the runs of one rig together.';
  return { ...fitted, verdict: { ...fitted.verdict, advice }, warnings: [...fitted.warnings, advice] };
}
