import type { JSX } from 'preact';
import { Z_95 } from '../../shared/common/run';
import { percent, prefixed, readable } from '../../shared/common/text';
import type { Estimate, InTime, OutputModel } from '../../shared/model/output-model';
import { BigFigure, Figures, Group, VerdictLine } from '../controls/panel';

/** A longer unit does not fit beside its number. */
const LONGEST_UNIT = 6;

function Parameter({ estimate }: { estimate: Estimate }): JSX.Element {
  const { value, sigma, unit, determined } = estimate;
  const label = estimate.label[0].toUpperCase() + estimate.label.slice(1);
  if (!determined) return <BigFigure label={label} value="–" note="not determined" tone="doubt" />;
  const spread = Z_95 * sigma;
  const interval =
    spread < Math.abs(value)
      ? percent(spread / Math.abs(value))
      : unit === 's'
        ? Object.values(prefixed(spread, unit, 2)).join(' ')
        : readable(spread, 2);
  const shown =
    unit === 's'
      ? prefixed(value, unit)
      : { value: readable(value), unit: unit.length > LONGEST_UNIT ? '' : unit };
  return <BigFigure label={label} {...shown} note={`± ${interval}`} />;
}

export function ModelAnswer({ model }: { model: OutputModel }): JSX.Element {
  const { cornerHz, estimates } = model;
  const unseen = model.inTime?.unseen;
  const isLong = model.model === 'general' || model.model === 'second-order';
  // The corner stands for a natural frequency, and the formula for a general form's coefficients.
  // An offset is under Details.
  const shown = estimates.filter(({ key }) =>
    model.model === 'general' ? key === 'delayS' : key !== 'naturalFrequencyRadPerS' && key !== 'offset',
  );
  const unitOf = (wanted: string): string | undefined =>
    shown.find(({ key, unit }) => key === wanted && unit.length > LONGEST_UNIT)?.unit;
  const units = [
    unitOf('gain') && `K is in ${unitOf('gain')}.`,
    unitOf('friction') && `Friction is in ${unitOf('friction')}, and is not in the formula.`,
  ].filter(Boolean);
  return (
    <>
      <VerdictLine {...model.verdict}>
        {unseen && (
          <p>
            {percent(unseen.error)} on {unseen.of} that it did not see.
          </p>
        )}
      </VerdictLine>
      <section
        class={isLong ? 'formula long' : 'formula'}
        aria-label={`Model of ${model.name}`}
        // biome-ignore lint/a11y/noNoninteractiveTabindex: a long formula scrolls, by keyboard too
        tabIndex={0}
        // It is made from numbers alone.
        dangerouslySetInnerHTML={{ __html: model.mathml ?? '' }}
      />
      <Figures>
        <BigFigure
          label="Corner frequency"
          {...(cornerHz === null ? { value: '–', note: 'not determined' } : prefixed(cornerHz, 'Hz'))}
        />
        {shown.map((estimate) => (
          <Parameter key={estimate.key} estimate={estimate} />
        ))}
      </Figures>
      {units.length > 0 && <p class="remark">{units.join(' ')}</p>}
    </>
  );
}

export function StepAnswer({ step, position }: InTime): JSX.Element | null {
  if (!step) return null;
  return (
    <Group title={position ? 'After a step, its speed' : 'After a step'}>
      <Figures>
        <BigFigure label="Rise time" {...prefixed(step.riseTimeS, 's')} note="10% to 90%" />
        <BigFigure label="Settling time" {...prefixed(step.settlingTimeS, 's')} note="to 2%" />
        <BigFigure label="Overshoot" value={(100 * step.overshoot).toFixed(0)} unit="%" />
      </Figures>
    </Group>
  );
}
