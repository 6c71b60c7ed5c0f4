import { normalise } from '../analysis/compare/normalise';
import { hasVolts, withoutTrials } from '../common/run';
import type { MoveStudy } from '../control/move/proof';
import type { Design } from '../control/outcome';
import { type BatteryEffect, batteryEffect } from '../model/battery-effect';
import { hasFriction } from '../model/expected';
import type { FitResult, OutputModel } from '../model/fit-runs';
import type { Simulation } from '../model/simulation';
import type { TransferFunction } from '../model/transfer-function';
import { batteryFigure } from './battery';
import { explainedFigure, gainFigure } from './battery-effect';
import { bodeFigure } from './bode';
import type { BodeUnits } from './bode-axes';
import type { Figure, Theme } from './figure';
import { loopFigure, nyquistFigure, stepFigure } from './loop';
import { fitTitle, modelColour, modelCurves, modelFigure, residualFigure } from './model';
import { moveFigure, moveLoopFigure } from './move';
import { paintOf, type ShownRun } from './paint';
import { simulatedFigure } from './simulated';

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
  /** The name of the output that is on show where only one can be. */
  output?: string;
  simulation?: (Simulation & { colour: number }) | null;
  design: { model: OutputModel; result: Design } | null;
  move?: MoveStudy;
}

export const FIGURE_NAMES = [
  'bode',
  'battery-frequency',
  'battery-time',
  'battery-spread',
  'battery-gain',
  'model',
  'simulated',
  'residuals',
  'loop',
  'nyquist',
  'step',
  'move',
  'move-loop',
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
  return figure && volts !== null && runs.some(({ run }) => hasVolts(run))
    ? { ...figure, title: `${figure.title}, normalised to ${volts} V` }
    : figure;
}

function shownModel({ fit, output }: Study): OutputModel | undefined {
  return fit?.outputs.find(({ name }) => name === output) ?? fit?.outputs[0];
}

/** For the output on show. */
export function batteryEffectIn(study: Study): BatteryEffect | null {
  const model = shownModel(study);
  const runs = study.runs.map(({ run, excluded }) => withoutTrials(run, excluded));
  return model && study.fit ? batteryEffect(model, study.fit.nominalVolts, runs) : null;
}

function effectFigure(study: Study, name: 'battery-spread' | 'battery-gain', theme: Theme): Figure | null {
  const [effect, model, volts] = [batteryEffectIn(study), shownModel(study), study.fit?.nominalVolts];
  if (!effect || !model || !volts) return null;
  const label = `${model.name}${study.fit?.simulated ? ' (simulated data)' : ''}`;
  if (name === 'battery-spread') return explainedFigure(effect, label, study.units, theme);
  return gainFigure(effect, Math.abs(model.parameters.gain ?? 1) / volts, label, study.runs, theme);
}

/** The window, its exports and the report all draw through this. Null if there is nothing to draw. */
export function studyFigure(study: Study, name: FigureName, theme: Theme): Figure | null {
  const { runs, units, fit, design } = study;
  const unlessEmpty = (figure: Figure): Figure | null => (figure.data.length ? figure : null);
  if (name === 'bode') return pointsFigure(study, theme);
  if (name === 'battery-frequency') return unlessEmpty(batteryFigure(runs, 'frequency', units, theme));
  if (name === 'battery-time') return unlessEmpty(batteryFigure(runs, 'time', units, theme));
  if (!fit?.outputs.length) return null;
  // With friction an output has a line for each run and one more, which is enough for one plot.
  const chosen = fit.outputs.filter((model) => model.name === study.output && hasFriction(model));
  const drawn = chosen.length ? { ...fit, outputs: chosen } : fit;
  if (name === 'model') return modelFigure(drawn, runs, study.typed, units, theme);
  if (name === 'residuals') return unlessEmpty(residualFigure(drawn, runs, units, theme));
  if (name === 'battery-spread' || name === 'battery-gain') return effectFigure(study, name, theme);
  if (name === 'simulated') {
    const { simulation } = study;
    return simulation
      ? simulatedFigure(simulation, shownModel(study)?.name ?? '', paintOf(simulation, runs), theme)
      : null;
  }
  if (name === 'move' || name === 'move-loop') {
    const { move } = study;
    if (!move) return null;
    const [title, own] = [
      fitTitle(move.model.name, { ...fit, nominalVolts: null }),
      modelColour(runs, move.model.index, theme),
    ];
    return name === 'move'
      ? moveFigure(move, title, theme, own)
      : moveLoopFigure(move, title, units, theme, own);
  }
  if (!design) return null;
  const label = fitTitle(design.model.name, fit);
  const colour = modelColour(runs, design.model.index, theme);
  if (name === 'loop') return loopFigure(design.result, label, units, theme, colour);
  if (name === 'nyquist') return nyquistFigure(design.result, label, theme, colour);
  // A ratio's unit is the output's per the input's.
  const [unit, input] = design.model.magnitudeUnit.split(' per ');
  return stepFigure(design.result, label, input && unit !== 'output' ? unit : 'own units', theme, colour);
}
