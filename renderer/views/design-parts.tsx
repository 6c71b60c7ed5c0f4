import type { JSX } from 'preact';
import type { DesignFigure } from '../../shared/control/design-text';
import { Segments } from '../controls/buttons';
import { BigFigure, Figures } from '../controls/panel';
import { designMode, pickedMode } from '../state/move';

export function ModeChoice(): JSX.Element {
  return (
    <Segments
      label="Design for"
      value={designMode.value}
      options={{ move: 'A move', loop: 'Margins' }}
      onChange={(mode) => (pickedMode.value = mode)}
    />
  );
}

export function DesignFigures({ figures }: { figures: DesignFigure[] }): JSX.Element {
  return (
    <div class="design-figures">
      <Figures>
        {figures.map(({ value, unit, ...figure }) => (
          <BigFigure
            key={figure.label}
            {...figure}
            {...(unit === '°' ? { value: value + unit } : { value, unit })}
          />
        ))}
      </Figures>
    </div>
  );
}

/** It points out a field whose text was not taken, and so is not what the design is for. */
export function areFieldsValid(): boolean {
  return [...document.querySelectorAll<HTMLInputElement>('.panel input')].every((field) =>
    field.reportValidity(),
  );
}
