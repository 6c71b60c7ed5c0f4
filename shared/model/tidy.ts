import { type FormChoice, formOf } from './forms';
import type { Fitted } from './output-model';

/** A delay that turns the highest frequency by less than this is none. */
const NO_PHASE_DEG = 0.1;

/** With the coefficients that were held at zero listed too, and without a delay that is only rounding. */
export function tidied(fitted: Fitted, choice: FormChoice): Fitted {
  const { model, estimates, transferFunction, bandHz } = fitted;
  const [poles, zeros] = [transferFunction.denominator.length - 1, transferFunction.numerator.length - 1];
  const spare = choice.model === 'general' && poles < choice.poles;
  const listed = (): Fitted['estimates'] =>
    formOf({ model: 'general', poles, zeros }).parameters.map(
      ({ key, label }) =>
        estimates.find((own) => own.key === key) ?? {
          key,
          label,
          value: 0,
          sigma: 0,
          unit: '',
          determined: true,
        },
    );
  const hasDelay = 360 * bandHz[1] * Math.abs(transferFunction.delayS) >= NO_PHASE_DEG;
  return {
    ...fitted,
    estimates: model === 'general' ? listed() : estimates,
    warnings: [
      ...fitted.warnings,
      ...(spare ? [`The data need only ${poles} of the ${choice.poles} poles.`] : []),
    ],
    transferFunction: hasDelay ? transferFunction : { ...transferFunction, delayS: 0 },
  };
}
