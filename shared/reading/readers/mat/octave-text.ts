import { linesOf } from '../../files/decode';
import { checkValueCount } from '../columns-as-text';
import { nestingGuard } from '../samples/variables';
import type { MatValue } from './mat-value';

function variableIn(block: string): MatValue[] {
  const [name, ...lines] = linesOf(block);
  const path = [name.trim()];
  const fact = (key: string): string => new RegExp(`^# ${key}: (.*)`, 'm').exec(block)?.[1].trim() ?? '';
  const type = fact('type');
  const body = lines.filter((line) => line.trim() && !line.startsWith('#'));
  if (type.endsWith('string')) return [{ path, kind: 'text', text: body.join('\n') }];
  const cells = body.flatMap((line) => line.trim().split(/\s+/));
  if (type.endsWith('range')) {
    const [base, limit, step] = cells.map(Number);
    const length = Math.max(0, Math.floor((limit - base) / step + 1e-9) + 1) || 0;
    checkValueCount(length);
    return [
      {
        path,
        kind: 'numbers',
        shape: [1, length],
        real: Float64Array.from({ length }, (_, i) => base + i * step),
      },
    ];
  }
  if (!/(matrix|scalar)$/.test(type) || /sparse|diagonal|permutation/.test(type)) return [];
  // With `ndims`, the shape comes first and the numbers column by column. Otherwise they come row by row.
  const dimensions = Number(fact('ndims'));
  const [height, width] = [Number(fact('rows') || 1), Number(fact('columns') || 1)];
  const shape = dimensions ? cells.splice(0, dimensions).map(Number) : [height, width];
  if (cells.length !== shape.reduce((product, size) => product * size, 1)) throw new RangeError('bad shape');
  const ordered = dimensions
    ? cells
    : cells.map((_, i) => cells[(i % height) * width + Math.floor(i / height)]);
  const part = (index: number): number[] =>
    ordered.map((cell) => Number(cell.replace(/[()]/g, '').split(',')[index]));
  return [
    {
      path,
      kind: 'numbers',
      shape,
      real: part(0),
      imaginary: type.includes('complex') ? part(1) : undefined,
    },
  ];
}

/** What Octave's plain `save` writes. A struct's fields come out as variables of their own. */
export function readOctaveText(text: string): MatValue[] {
  const guard = nestingGuard();
  let valueCount = 0;
  return text
    .split(/^# name: /m)
    .slice(1)
    .flatMap((block) => {
      guard([]);
      const values = variableIn(block);
      valueCount += values[0]?.kind === 'numbers' ? values[0].real.length : 0;
      checkValueCount(valueCount);
      return values;
    });
}
