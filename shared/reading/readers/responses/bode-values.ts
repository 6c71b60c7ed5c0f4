import { InputError } from '../../../common/errors';
import type { LagReading } from '../../../common/run';
import { printable } from '../../../common/text';
import { DEG_PER_RAD } from '../../../maths/complex';
import type { Reading } from './cells';
import type { Channel } from './channels';
import { angleUnit, type Heading, hertzPer, isDecibels } from './headings';

/** A cell's number, with its own unit or else its column's. */
export type CellReader = (cells: string[], heading: Heading) => Reading;

const PREFIXES: Record<string, number> = { '': 1, m: 1e-3, u: 1e-6, µ: 1e-6, μ: 1e-6, n: 1e-9, k: 1e3 };
const VOLTS = /^([muµμk]?)V(?:olts?)? ?(pp|p-p|rms|pk|p)?$/;

/** What turns a frequency column's numbers in some unit into hertz. */
function hertzIn(unit: string, heading: Heading): (value: number) => number {
  const isAngular =
    /(?<![a-z])(omega|w|wout|ω|angular)(?![a-z])/i.test(heading.name) || angleUnit(unit) === 'rad';
  const scale =
    hertzPer(unit) ?? (/^(|-|1\/s|rad)$/.test(unit) ? (isAngular ? 1 / (2 * Math.PI) : 1) : undefined);
  const isLogarithm = /(?<![a-z])(log|lg)(?![a-z])/i.test(heading.name);
  if (scale) return (value) => (isLogarithm ? 10 ** value : value) * scale;
  throw new InputError(`its frequencies are in "${printable(unit)}". Use Hz, kHz, MHz or rad/s.`);
}

export function frequencyReader(heading: Heading, read: CellReader): (cells: string[]) => number {
  const byUnit = new Map<string, (value: number) => number>();
  return (cells) => {
    const { value, unit } = read(cells, heading);
    if (Number.isNaN(value)) return value;
    const toHertz = byUnit.get(unit) ?? hertzIn(unit, heading);
    byUnit.set(unit, toHertz);
    return toHertz(value);
  };
}

/** `V` for any voltage. Levels in it are compared as volts, whatever their prefix. */
export function baseUnit(unit: string): string {
  return VOLTS.test(unit) || /^dbv$/i.test(unit)
    ? 'V'
    : isDecibels(unit) || /^(-|x|1|V\/V|abs|lin(ear)?|ratio)$/i.test(unit)
      ? ''
      : unit;
}

/** How many times its amplitude a voltage is, if its unit says which measure it is. */
export function measureOf(unit: string): number | undefined {
  return { pp: 2, 'p-p': 2, rms: Math.SQRT1_2, pk: 1, p: 1 }[VOLTS.exec(unit)?.[2] ?? ''];
}

function sizeOf({ value, unit }: Reading, { name }: Heading): number {
  if (isDecibels(unit)) return 10 ** ((/attenuation|loss/i.test(name) ? -value : value) / 20);
  return value * (unit === '%' ? 0.01 : PREFIXES[VOLTS.exec(unit)?.[1] ?? '']);
}

/** What a header says of its angles. A shift in time has no natural sign. */
export function statedLagReading({ quantity, name }: Heading, unit: string): Partial<LagReading> {
  if (quantity === 'imaginary') return { unit: 'deg', sign: 'phase' };
  const isLag =
    /(?<![a-z])(lag|delay|behind)|Lag/.test(name) ||
    /^(lag|delay)|phase.?(lag|delay)|\bLAG\b|Delay/i.test(name);
  if (quantity === 'shift') return { unit: 'deg', sign: isLag ? 'lag' : undefined };
  if (/cycle|turn|rev|pi|π|mrad|%/i.test(unit))
    throw new InputError(`its angles are in "${printable(unit)}". Use degrees or radians.`);
  return { unit: angleUnit(unit), sign: isLag ? 'lag' : 'phase' };
}

/** The angle is as the table has it, or in degrees if it had to be worked out. */
export function channelValue(
  { first, second }: Channel,
  cells: string[],
  frequencyHz: number,
  read: CellReader,
): { magnitude: number; angle: number } {
  const [a, b] = [read(cells, first), second ? read(cells, second) : { value: 0, unit: '' }];
  if (first.quantity === 'real')
    return { magnitude: Math.hypot(a.value, b.value), angle: Math.atan2(b.value, a.value) * DEG_PER_RAD };
  const magnitude = sizeOf(a, first);
  if (second?.quantity !== 'shift') return { magnitude, angle: b.value };
  const prefix = /^([mnuµμ]?)s(?:ec)?$/.exec(b.unit)?.[1];
  if (prefix === undefined && !Number.isNaN(b.value))
    throw new InputError(
      `its column "${printable(second.name)}" has no unit of time. Add one to its name, such as (ms).`,
    );
  return { magnitude, angle: 360 * frequencyHz * b.value * PREFIXES[prefix ?? ''] };
}
