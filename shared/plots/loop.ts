import type { Point } from '../analysis/compare/points';
import { Z_95 } from '../common/run';
import { significant } from '../common/text';
import { type DesignFigure, designFigures, figuresText, gainsText } from '../control/design-text';
import type { Margins } from '../control/margins';
import type { Design } from '../control/outcome';
import { stepFigures } from '../control/step';
import { DEG_PER_RAD, fromLag } from '../maths/complex';
import { thinned } from '../maths/statistics';
import { bodeOf } from '../model/transfer-function';
import { type BodeUnits, frequencyAxis, frequencyIn, phaseAxis } from './bode-axes';
import { axis, baseLayout, type Figure, panel, stackedAxes, type Theme } from './figure';
import { besideCurve, bodeTraces, curveOf } from './model';

/** The measured band and both crossovers, with some room. */
function bandOf({ bandHz, margins }: Design, room: number): [number, number] {
  const frequencies = [...bandHz, ...[margins.phase, margins.gain].flatMap((end) => end?.frequencyHz ?? [])];
  // A crossover far above what was measured would squeeze all the rest.
  return [Math.min(...frequencies) / room, Math.min(Math.max(...frequencies), 30 * bandHz[1]) * room];
}

/** The magnitude's trace, in dB, and the phase's, with the points' 95% intervals. */
function withIntervals(traces: Figure['data'], points: Point[], color: string): Figure['data'] {
  const shares = points.map(({ relativeSigma }) => Z_95 * relativeSigma);
  const halves = [
    shares.map((share) => 20 * Math.log10(1 + share)),
    shares.map((share) => DEG_PER_RAD * share),
  ];
  return traces.map((trace, k) => ({
    ...trace,
    error_y: { array: halves[k], color, thickness: 1, width: 0 },
  }));
}

const MOST_STEP_POINTS = 2000;

/** The colour is the output's, or plain where colours stand for runs. */
function styles(
  theme: Theme,
  color: string,
): Record<'model' | 'measured' | 'guide', Record<string, unknown>> {
  return {
    model: { mode: 'lines', line: { color, width: 1.8 } },
    measured: { mode: 'markers', marker: { color, size: 7, symbol: 'circle-open' } },
    guide: { color: theme.muted, width: 1, dash: 'dot' },
  };
}

/** The gains and some figures, so that the plot can stand alone. */
function caption(design: Design, figures: DesignFigure[]): string {
  const texts = figuresText(figures.filter(({ value }) => design.stable || /\d/.test(value)));
  return [gainsText(design.pid), ...(design.stable ? [] : ['Unstable']), ...texts].join('. ');
}

/** Friction keeps the points under the friction-free curve that the margins come from. */
function measuredName({ hasFriction }: Design): string {
  return hasFriction ? 'measured, with friction' : 'measured';
}

/** A loop's Bode plot, with its crossings marked. */
export function openLoopFigure(
  curve: ReturnType<typeof curveOf>,
  { name, points }: { name: string; points: Point[] },
  margins: Margins,
  { frequency }: BodeUnits,
  theme: Theme,
  color: string,
): Pick<Figure, 'data' | 'layout'> {
  const units: BodeUnits = { frequency, magnitude: 'dB', quantity: 'angle' };
  const { model, measured, guide } = styles(theme, color);
  const data = [
    ...bodeTraces('model', curve, units, model),
    ...(points.length ? withIntervals(bodeTraces(name, points, units, measured), points, color) : []),
  ];
  const level = (yref: string, y: number): object => ({
    type: 'line',
    xref: 'paper',
    x0: 0,
    x1: 1,
    yref,
    y0: y,
    y1: y,
    line: guide,
  });
  const crossings = [margins.phase, margins.gain].flatMap((crossing) => {
    const x = crossing && frequencyIn(units, crossing.frequencyHz);
    return x ? [{ type: 'line', yref: 'paper', y0: 0, y1: 1, x0: x, x1: x, line: guide }] : [];
  });
  return {
    data,
    layout: {
      ...baseLayout(theme, frequency),
      ...stackedAxes(frequencyAxis(theme, units), [
        axis(theme, 'Loop magnitude (dB)', { scale: 'dB', include: [0] }),
        phaseAxis(theme),
      ]),
      shapes: [level('y', 0), level('y2', -180), ...crossings],
    },
  };
}

export function loopFigure(
  design: Design,
  label: string,
  units: BodeUnits,
  theme: Theme,
  color: string,
): Figure {
  const bode = bodeOf(design.loop);
  const measured = { name: measuredName(design), points: besideCurve(design.loopPoints, bode) };
  return {
    title: `Open loop: ${label}`,
    caption: caption(design, designFigures(design).slice(0, 2)),
    ...openLoopFigure(curveOf(bode, ...bandOf(design, 1.6)), measured, design.margins, units, theme, color),
  };
}

export function nyquistFigure(design: Design, label: string, theme: Theme, color: string): Figure {
  const { model, measured, guide } = styles(theme, color);
  const bode = bodeOf(design.loop);
  const trace = (
    name: string,
    samples: ReturnType<typeof curveOf>,
    style: object,
  ): Figure['data'][number] => {
    const values = samples.map(({ magnitude, lagDeg }) => fromLag(magnitude, lagDeg));
    const text = samples.map(({ frequencyHz }) => `${frequencyHz.toPrecision(3)} Hz`);
    return { ...style, name, x: values.map(({ re }) => re), y: values.map(({ im }) => im), text };
  };
  const zero = { zeroline: true, zerolinecolor: theme.muted };
  return {
    title: `Nyquist: ${label}`,
    caption: caption(design, designFigures(design).slice(0, 2)),
    data: [
      trace('model', curveOf(bode, ...bandOf(design, 8)), model),
      ...(design.loopPoints.length
        ? [trace(measuredName(design), besideCurve(design.loopPoints, bode), measured)]
        : []),
      {
        name: '-1',
        mode: 'markers',
        x: [-1],
        y: [0],
        marker: { symbol: 'cross', size: 10, color: theme.danger },
      },
    ],
    layout: {
      ...baseLayout(theme, 'nyquist'),
      xaxis: axis(theme, 'Real part', { ...zero, range: [-2.5, 1.3] }),
      yaxis: axis(theme, 'Imaginary part', { ...zero, range: [-2.5, 1.3], scaleanchor: 'x' }),
      shapes: [{ type: 'circle', x0: -1, x1: 1, y0: -1, y1: 1, line: guide }],
    },
  };
}

export function stepFigure(
  design: Design,
  label: string,
  outputUnit: string,
  theme: Theme,
  color: string,
): Figure {
  const { limited, linear, stepSize, stable } = design;
  const { tickS, limit } = design.firmware;
  const linearS = stepFigures(linear, tickS, { size: stepSize }).settlingS;
  // A wheel that hunts is shown for a few of its swings, and not for ever.
  const limitedS = design.step.settlingS ?? (linearS && 6 * linearS);
  const settling = Math.max(
    ...[limitedS, linearS].map((seconds) => (seconds ? seconds / tickS : limited.output.length)),
  );
  const ringing = Math.ceil(6 / (design.margins.phase?.frequencyHz ?? 3) / tickS);
  // Nothing moves until the delay has passed, and the loop answers only once in each delay after that.
  const delays = Math.ceil(((stable ? 3 : 10) * design.loop.delayS) / tickS);
  const count = Math.max(50, delays, stable ? Math.ceil(1.6 * settling) : ringing);
  const trace = (name: string, values: number[], at: number, line: object): Figure['data'][number] => {
    const shown = thinned([...values.slice(0, count).keys()], MOST_STEP_POINTS);
    return {
      ...panel(at),
      mode: 'lines',
      name,
      x: shown.map((k) => k * tickS),
      y: shown.map((k) => values[k]),
      line: { width: 1.5, ...line },
    };
  };
  const limitedLine = { color, width: 1.8 };
  return {
    title: `Step response: ${label}`,
    caption: caption(design, designFigures(design).slice(2)),
    data: [
      trace(
        design.hasFriction ? 'with friction' : `limited to ${significant(limit)}`,
        limited.output,
        0,
        limitedLine,
      ),
      // An unstable loop with no limit would dwarf everything else.
      ...(stable && (design.hasFriction || limited.command.some((command) => Math.abs(command) >= limit))
        ? [
            trace(design.hasFriction ? 'with no friction or limit' : 'with no limit', linear.output, 0, {
              color: theme.muted,
              dash: 'dash',
            }),
          ]
        : []),
      { ...trace('command', limited.command, 1, { ...limitedLine, shape: 'hv' }), showlegend: false },
    ],
    layout: {
      ...baseLayout(theme, JSON.stringify([design.pid, stepSize])),
      ...stackedAxes(
        axis(theme, 'Time (s)'),
        [axis(theme, `Output (${outputUnit})`), axis(theme, 'Command')],
        [3, 2],
      ),
      shapes: [
        {
          type: 'line',
          xref: 'paper',
          x0: 0,
          x1: 1,
          y0: stepSize,
          y1: stepSize,
          line: styles(theme, color).guide,
        },
      ],
    },
  };
}
