import { normalise } from '../analysis/compare/normalise';
import { COUNTS_PER_COMMAND } from '../common/course';
import { RADIANS_PER_COMMAND } from '../common/run';
import type { Design } from '../control/outcome';
import type { FitResult, OutputModel } from '../model/fit-runs';
import type { TransferFunction } from '../model/transfer-function';
import { batteryFigure } from './battery';
import { bodeFigure } from './bode';
import type { BodeUnits } from './bode-axes';
import type { Figure, Theme } from './figure';
import { loopFigure, nyquistFigure, stepFigure } from './loop';
import { fitTitle, modelColour, modelCurves, modelFigure, residualFigure } from './model';
import type { ShownRun } from './paint';

/** All that is on show: the runs, how they are drawn, and what has been made of them. */
export interface Study {
  runs: ShownRun[];
  units: BodeUnits;
  /** For the Bode plot. The fit has its own. */
  nominalVolts: number | null;
  spread: boolean;
  /** Whether the Bode plot has the model drawn over it. */
  showModel?: boolean;
  sweepBandHz?: [number, number] | null;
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

/** The voltage that the Bode plot's points are scaled to. Under a model it is the model's. */
export function plottedVolts({ showModel, fit, nominalVolts }: Study): number | null {
  return showModel && fit ? fit.nominalVolts : nominalVolts;
}

function pointsFigure(study: Study, theme: Theme): Figure | null {
  const { runs, units, fit, showModel } = study;
  const volts = plottedVolts(study);
  const scaled = runs.map((shown) => ({ ...shown, run: normalise(shown.run, volts) }));
  const curves = showModel && fit ? modelCurves(fit, runs, units, theme) : [];
  const figure = bodeFigure(scaled, { ...study, curves }, theme);
  const hasVolts = runs.some(({ run }) => run.trials.some((trial) => trial.voltage !== null));
  return figure && volts !== null && hasVolts
    ? { ...figure, title: `${figure.title}, normalised to ${volts} V` }
    : figure;
}

/** The window, its exports and the report all draw through this. Null if there is nothing to draw. */
export function studyFigure(study: Study, name: FigureName, theme: Theme): Figure | null {
  const { runs, units, fit, design } = study;
  const unlessEmpty = (figure: Figure): Figure | null => (figure.data.length ? figure : null);
  if (name === 'bode') return pointsFigure(study, theme);
  if (name === 'battery-frequency') return unlessEmpty(batteryFigure(runs, 'frequency', units, theme));
  if (name === 'battery-time') return unlessEmpty(batteryFigure(runs, 'time', units, theme));
  if (!fit?.outputs.length) return null;
  if (name === 'model') return modelFigure(fit, runs, study.typed, units, theme);
  if (name === 'residuals') return residualFigure(fit, runs, units, theme);
  if (!design) return null;
  const label = fitTitle(design.model.name, fit);
  const colour = modelColour(runs, design.model.index, theme);
  if (name === 'loop') return loopFigure(design.result, label, units, theme, colour);
  if (name === 'nyquist') return nyquistFigure(design.result, label, theme, colour);
  return stepFigure(
    design.result,
    label,
    design.model.magnitudeUnit === RADIANS_PER_COMMAND
      ? 'rad'
      : design.model.magnitudeUnit === COUNTS_PER_COMMAND
        ? 'counts'
        : 'own units',
    theme,
    colour,
  );
}
