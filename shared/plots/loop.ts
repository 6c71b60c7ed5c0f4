import { fromLag } from '../analysis/complex';
import { type Design, settlingSamples } from '../control/design';
import { SAMPLE_S } from '../control/pid';
import { COURSE } from '../course';
import { bodeOf } from '../model/transfer-function';
import { type BodeUnits, frequencyAxis, frequencyIn, phaseAxis } from './bode-axes';
import { axis, baseLayout, colourAt, type Figure, panel, stackedAxes, type Theme } from './figure';
import { besideCurve, bodeTraces, curveOf } from './model';

/** The measured band and both crossovers, with some room. */
function bandOf({ loopPoints, margins }: Design, room: number): [number, number] {
  const ends = [loopPoints[0], loopPoints[loopPoints.length - 1], margins.phase, margins.gain];
  const frequencies = ends.flatMap((end) => end?.frequencyHz ?? []);
  return [Math.min(...frequencies) / room, Math.max(...frequencies) * room];
}

function styles(theme: Theme): Record<'model' | 'measured' | 'guide', Record<string, unknown>> {
  return {
    model: { mode: 'lines', line: { color: colourAt(theme, 0), width: 1.5 } },
    measured: { mode: 'markers', marker: { color: colourAt(theme, 1), size: 5 } },
    guide: { color: theme.muted, width: 1, dash: 'dot' },
  };
}

export function loopFigure(design: Design, label: string, { frequency }: BodeUnits, theme: Theme): Figure {
  const units: BodeUnits = { frequency, magnitude: 'dB', quantity: 'angle' };
  const { model, measured, guide } = styles(theme);
  const bode = bodeOf(design.loop);
  const data = [
    ...bodeTraces('model', curveOf(bode, ...bandOf(design, 1.6)), units, model),
    ...bodeTraces('measured', besideCurve(design.loopPoints, bode), units, measured),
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
  const crossings = [design.margins.phase, design.margins.gain].flatMap((crossing) => {
    const x = crossing && frequencyIn(units, crossing.frequencyHz);
    return x ? [{ type: 'line', yref: 'paper', y0: 0, y1: 1, x0: x, x1: x, line: guide }] : [];
  });
  return {
    title: `Open loop: ${label}`,
    data,
    layout: {
      ...baseLayout(theme, frequency),
      ...stackedAxes(frequencyAxis(theme, units), [
        axis(theme, 'Loop magnitude (dB)', { scale: 'dB' }),
        phaseAxis(theme),
      ]),
      shapes: [level('y', 0), level('y2', -180), ...crossings],
    },
  };
}

export function nyquistFigure(design: Design, label: string, theme: Theme): Figure {
  const { model, measured, guide } = styles(theme);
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
    data: [
      trace('model', curveOf(bode, ...bandOf(design, 8)), model),
      trace('measured', besideCurve(design.loopPoints, bode), measured),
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

export function stepFigure(design: Design, label: string, outputUnit: string, theme: Theme): Figure {
  const { limited, linear, stepSize, stable } = design;
  const settling = Math.max(
    ...[limited, linear].map((response) => settlingSamples(response) ?? limited.output.length),
  );
  const ringing = Math.ceil(6 / (design.margins.phase?.frequencyHz ?? 3) / SAMPLE_S);
  const count = Math.max(50, stable ? Math.ceil(1.4 * settling) : ringing);
  const trace = (name: string, values: number[], at: number, line: object): Figure['data'][number] => {
    const y = values.slice(0, count);
    return {
      ...panel(at),
      mode: 'lines',
      name,
      x: y.map((_, k) => k * SAMPLE_S),
      y,
      line: { width: 1.5, ...line },
    };
  };
  const limitedLine = { color: colourAt(theme, 0) };
  return {
    title: `Step response: ${label}`,
    data: [
      trace(`limited to ${COURSE.commandLimit}`, limited.output, 0, limitedLine),
      // An unstable loop with no limit would dwarf everything else.
      ...(stable
        ? [trace('with no limit', linear.output, 0, { color: colourAt(theme, 1), dash: 'dash' })]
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
        { type: 'line', xref: 'paper', x0: 0, x1: 1, y0: stepSize, y1: stepSize, line: styles(theme).guide },
      ],
    },
  };
}
