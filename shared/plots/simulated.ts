import { percent } from '../common/text';
import { drawnIndices } from '../maths/statistics';
import type { Traces } from '../model/predict';
import type { Simulation } from '../model/simulation';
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
import type { Paint } from './paint';
import { titled } from './trial';

const MOST_DRAWN = 4000;

function line(timeS: Float64Array, values: Float64Array, style: Attributes): Attributes {
  const drawn = drawnIndices(values.length, MOST_DRAWN, values);
  return { mode: 'lines', x: drawn.map((i) => timeS[i]), y: drawn.map((i) => values[i]), ...style };
}

/** One output of a trial, measured and simulated, under its input. A position is shown as its speed, as it was fitted. */
export function simulatedFigure(
  simulation: Simulation,
  outputName: string,
  paint: Paint,
  theme: Theme,
): Figure {
  const output = simulation.outputs.find(({ name }) => name === outputName) ?? simulation.outputs[0];
  const { timeS, measured, simulated }: Traces = output.speed ?? output;
  const { color } = paint(theme, output.index);
  const unit = output.unit && `${output.unit}${output.speed ? '/s' : ''}`;
  const misses = measured.map((value, i) => value - simulated[i]);
  return {
    title: `Measured and simulated: ${simulation.label}, ${output.name}`,
    caption: `The model misses by ${percent(output.error)} rms`,
    data: [
      line(simulation.timeS, simulation.input, {
        ...panel(0),
        line: { color: theme.muted, width: 1.2 },
        showlegend: false,
      }),
      line(timeS, measured, {
        ...panel(1),
        name: 'measured',
        legendgroup: 'measured',
        line: { color, width: 2 },
      }),
      line(timeS, simulated, {
        ...panel(1),
        name: plotText(`simulated, ${percent(output.error)} off`),
        legendgroup: 'simulated',
        line: { color: theme.text, width: 1 },
      }),
      line(timeS, misses, { ...panel(2), line: { color, width: 1 }, showlegend: false }),
    ],
    layout: {
      ...baseLayout(theme, simulation.label),
      ...stackedAxes(
        axis(theme, 'Time (s)'),
        [
          axis(theme, titled('Input', simulation.inputUnit), { nticks: 4 }),
          axis(theme, titled(output.speed ? `Speed of ${output.name}` : output.name, unit)),
          axis(theme, 'Error', { zeroline: true, zerolinecolor: theme.muted, nticks: 4 }),
        ],
        [2, 6, 2],
      ),
    },
  };
}
