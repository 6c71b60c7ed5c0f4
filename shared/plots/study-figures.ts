import { normalise } from '../compare/normalise';
import type { Design } from '../control/design';
import type { FitResult, OutputModel } from '../model/fit-runs';
import type { TransferFunction } from '../model/transfer-function';
import { RADIANS_PER_COMMAND } from '../run';
import { batteryFigure } from './battery';
import { bodeFigure, type ShownRun } from './bode';
import type { BodeUnits } from './bode-axes';
import type { Figure, Theme } from './figure';
import { loopFigure, nyquistFigure, stepFigure } from './loop';
import { fitTitle, modelFigure, residualFigure } from './model';

/** All that is on show: the runs, how they are drawn, and what has been made of them. */
export interface Study {
  runs: ShownRun[];
  units: BodeUnits;
  /** For the Bode plot. The fit has its own. */
  nominalVolts: number | null;
  spread: boolean;
  fit: FitResult | null;
  typed: TransferFunction | null;
  design: { model: OutputModel; result: Design } | null;
}

export const FIGURE_NAMES = [
  'bode',
  'battery-frequency',
  'battery-time',
  'model',
  'residuals',
  'loop',
  'nyquist',
  'step',
] as const;
export type FigureName = (typeof FIGURE_NAMES)[number];

/** The window, its exports and the report all draw through this. Null if there is nothing to draw. */
export function studyFigure(study: Study, name: FigureName, theme: Theme): Figure | null {
  const { runs, units, nominalVolts, fit, design } = study;
  const unlessEmpty = (figure: Figure): Figure | null => (figure.data.length ? figure : null);
  if (name === 'bode') {
    const scaled = runs.map((shown) => ({ ...shown, run: normalise(shown.run, nominalVolts) }));
    const figure = bodeFigure(scaled, units, theme, study.spread);
    return unlessEmpty(
      nominalVolts === null
        ? figure
        : { ...figure, title: `${figure.title}, normalised to ${nominalVolts} V` },
    );
  }
  if (name === 'battery-frequency') return unlessEmpty(batteryFigure(runs, 'frequency', units, theme));
  if (name === 'battery-time') return unlessEmpty(batteryFigure(runs, 'time', units, theme));
  if (!fit?.outputs.length) return null;
  if (name === 'model') return modelFigure(fit, study.typed, units, theme);
  if (name === 'residuals') return residualFigure(fit, units, theme);
  if (!design) return null;
  const label = fitTitle(design.model.name, fit);
  if (name === 'loop') return loopFigure(design.result, label, units, theme);
  if (name === 'nyquist') return nyquistFigure(design.result, label, theme);
  return stepFigure(
    design.result,
    label,
    design.model.magnitudeUnit === RADIANS_PER_COMMAND ? 'rad' : 'own units',
    theme,
  );
}
