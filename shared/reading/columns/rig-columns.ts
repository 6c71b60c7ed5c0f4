import type { BoardRig } from '../../common/board-rig';
import { ratioUnit } from '../../common/run';
import type { Block } from '../text/block';
import type { WrittenColumns } from './column-choice';
import type { Scaling } from './scaling';

/** The rig that was announced, unless these rows cannot be its own. */
export function rigOf({ announced: { rig }, rows, labels }: Block): BoardRig | undefined {
  return rig && !labels.names && rows.usualWidth() === rig.outputs.length + 2 ? rig : undefined;
}

export function rigColumns({ input, outputs }: BoardRig): WrittenColumns {
  return {
    header: { names: ['time', ...outputs.map(({ name }) => name), input.name], units: null },
    choice: {
      time: '1',
      timeUnit: 'us',
      input: String(outputs.length + 2),
      outputs: outputs.map((_, k) => String(k + 2)),
      wrap: 0,
    },
  };
}

/** Null if the user has given some column another role than the rig does. */
export function rigScaling(rig: BoardRig, input: number | null, columns: number[]): Scaling | null {
  const outputs = columns.flatMap((column) => rig.outputs[column - 1] ?? []);
  if (input !== rig.outputs.length + 1 || outputs.length < columns.length) return null;
  const sizes = outputs.map(({ countsPerTurn, countSize }) =>
    countsPerTurn ? (2 * Math.PI) / countsPerTurn : countSize,
  );
  const outputUnits = outputs.map(({ countsPerTurn, unit }) => (countsPerTurn ? 'rad' : unit));
  const texts = outputs.map(({ countsPerTurn, countSize, unit }) => {
    if (countsPerTurn) return `${countsPerTurn} counts a turn`;
    return unit === 'counts' ? unit : `${countSize} ${unit} a count`;
  });
  const [{ countsPerTurn }] = outputs;
  return {
    scale: sizes[0],
    factors: sizes.map((size) => size / sizes[0]),
    countsPerTurn: outputs.every((output) => output.countsPerTurn === countsPerTurn) ? countsPerTurn : null,
    inputUnit: rig.input.unit || null,
    outputUnits,
    magnitudeUnit: ratioUnit(outputUnits, rig.input.unit || 'command unit'),
    text: `${[...new Set(texts)].join(', ')}, as ${rig.name} announced`,
  };
}
