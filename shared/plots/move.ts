import { figuresText } from '../control/design-text';
import { loopOf } from '../control/move/loop';
import type { Prediction } from '../control/move/predict';
import { type MoveStudy, shownLoop, shownTry } from '../control/move/proof';
import { moveText, provenFigures } from '../control/move/text';
import type { Try } from '../control/move/tries';
import { drawnIndices, extreme } from '../maths/statistics';
import { integrates } from '../model/transfer-function';
import type { BodeUnits } from './bode-axes';
import {
  type Attributes,
  axis,
  baseLayout,
  type Figure,
  panel,
  plotText,
  stackedAxes,
  type Theme,
} from './figure';
import { openLoopFigure } from './loop';
import { curveOf } from './model';

const MOST_POINTS = 1500;
/** The close-up reaches this many times the allowed distance on each side of the target. */
const CLOSE_UP = 4;
const MOST_EARLIER = 8;

function caption(study: MoveStudy): string {
  const figures = provenFigures(study).map((figure) => ({ ...figure, note: undefined }));
  return [moveText((shownTry(study) ?? study.design).task), ...figuresText(figures)].join('. ');
}

/** The whole move on top, its end enlarged in the middle, and the command below. */
function moveTraces(
  name: string,
  { timeS, position, command, task }: Pick<Try, 'timeS' | 'position' | 'task'> & { command?: number[] },
  line: Attributes,
): Figure['data'] {
  const rows = drawnIndices(position.length, MOST_POINTS, position);
  const panels = [position, position.map((counts) => counts - task.move), ...(command ? [command] : [])];
  return panels.map((values, at) => ({
    ...panel(at),
    mode: 'lines',
    name: plotText(name),
    legendgroup: name,
    showlegend: at === 0,
    x: rows.map((row) => timeS[row]),
    y: rows.map((row) => values[row]),
    line: { ...line, shape: at === 2 ? 'hv' : 'linear' },
  }));
}

function bandTraces(
  { low, high }: Prediction,
  timeS: number[],
  move: number,
  fillcolor: string,
): Figure['data'] {
  const rows = drawnIndices(low.length, MOST_POINTS, low, high);
  const back = rows.toReversed();
  return [0, move].map((less, at) => ({
    ...panel(at),
    mode: 'lines',
    name: 'predicted band',
    legendgroup: 'predicted band',
    showlegend: at === 0,
    x: [...rows, ...back].map((row) => timeS[row]),
    y: [...rows.map((row) => low[row] - less), ...back.map((row) => high[row] - less)],
    fill: 'toself',
    fillcolor,
    line: { width: 0 },
    hoverinfo: 'skip',
  }));
}

/** With a little room. Other tries do not set the scale. */
function spanOf(values: number[]): number[] {
  const [low, high] = ([-1, 1] as const).map((side) => extreme(Float64Array.from(values), side));
  return [low - 0.05 * (high - low), high + 0.05 * (high - low)];
}

export function moveFigure(study: MoveStudy, label: string, theme: Theme, color: string): Figure {
  const tried = shownTry(study);
  const { task, prediction } = tried ?? study.design;
  const timeS = prediction.position.map((_, tick) => tick * task.tickS);
  const earlier = study.tries.filter((own) => own !== tried).slice(-MOST_EARLIER);
  const settlings = [prediction, ...(tried ? [tried] : []), ...earlier].map(
    ({ settleS }) => settleS ?? Number.POSITIVE_INFINITY,
  );
  const level = (yref: string, y: number): Attributes => ({
    ...{ type: 'line', xref: 'paper', x0: 0, x1: 1, yref, y0: y, y1: y },
    line: { color: theme.muted, width: 1, dash: 'dot' },
  });
  return {
    title: `Move: ${label}`,
    caption: caption(study),
    data: [
      ...bandTraces(prediction, timeS, task.move, `${theme.muted}38`),
      ...earlier.flatMap((own, k) =>
        moveTraces('other tries', { ...own, command: undefined }, { color: theme.muted, width: 1 }).map(
          (trace) => ({
            ...trace,
            text: plotText(own.label),
            showlegend: k === 0 && trace.showlegend,
          }),
        ),
      ),
      ...moveTraces(
        'predicted',
        { ...prediction, timeS, task },
        tried ? { color: theme.text, width: 1.2, dash: 'dash' } : { color, width: 1.8 },
      ),
      ...(tried ? moveTraces('measured', tried, { color, width: 2 }) : []),
    ],
    layout: {
      ...baseLayout(theme, JSON.stringify([task, tried?.label])),
      ...stackedAxes(
        axis(theme, 'Time (s)', {
          range: [0, Math.min(timeS.length * task.tickS, 2 * Math.max(...settlings))],
        }),
        [
          axis(theme, `${integrates(study.model.transferFunction) ? 'Position' : 'Output'} (counts)`, {
            range: spanOf([0, task.move, ...prediction.low, ...prediction.high, ...(tried?.position ?? [])]),
          }),
          axis(theme, 'From target', { range: [-CLOSE_UP * task.within, CLOSE_UP * task.within] }),
          axis(theme, 'Command'),
        ],
        [5, 3, 3],
      ),
      shapes: [level('y', task.move), level('y2', task.within), level('y2', -task.within)],
    },
  };
}

export function moveLoopFigure(
  study: MoveStudy,
  label: string,
  units: BodeUnits,
  theme: Theme,
  color: string,
): Figure {
  const measured = shownLoop(study);
  const { design } = study;
  const { tickS } = design.task;
  const { plant, law } = measured ?? design;
  const margins = measured?.predicted ?? design.margins;
  const middleHz = margins.phase?.frequencyHz ?? study.model.bandHz[1];
  const frequenciesHz = [
    middleHz / 10,
    1.4 * (margins.gain?.frequencyHz ?? 5 * middleHz),
    ...(measured?.points ?? []).map(({ frequencyHz }) => frequencyHz),
  ];
  const curve = curveOf(
    loopOf(plant, law, tickS),
    Math.min(...frequenciesHz),
    Math.min(0.5 / tickS, Math.max(...frequenciesHz)),
  );
  const points = { name: 'measured with the loop closed', points: measured?.points ?? [] };
  return {
    title: `Open loop: ${label}`,
    caption: caption(study),
    ...openLoopFigure(curve, points, margins, units, theme, color),
  };
}
