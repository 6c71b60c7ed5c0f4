import { ratioUnit } from '../common/run';
import { type Axis, axis, type Theme } from './figure';

export interface BodeUnits {
  magnitude: 'ratio' | 'dB';
  frequency: 'Hz' | 'rad/s';
  /** Velocity is the derivative of the output: the ratio times the angular frequency, 90 degrees earlier. */
  quantity: 'angle' | 'velocity';
}

export const PLAIN_UNITS: BodeUnits = { magnitude: 'ratio', frequency: 'Hz', quantity: 'angle' };

export function frequencyIn(units: BodeUnits, frequencyHz: number): number {
  return units.frequency === 'Hz' ? frequencyHz : 2 * Math.PI * frequencyHz;
}

export function magnitudeIn(units: BodeUnits, frequencyHz: number, ratio: number): number {
  const value = units.quantity === 'velocity' ? ratio * 2 * Math.PI * frequencyHz : ratio;
  return units.magnitude === 'dB' ? 20 * Math.log10(value) : value;
}

export function phaseIn(units: BodeUnits, lagDeg: number): number {
  return (units.quantity === 'velocity' ? 90 : 0) - lagDeg;
}

export function frequencyAxis(theme: Theme, units: BodeUnits, include: number[] = []): Axis {
  return axis(theme, `Frequency (${units.frequency})`, { scale: 'log', include });
}

/** `rad per command unit` becomes `rad per command`, or `rad/s per command` for a velocity. */
function shortUnit(magnitudeUnit: string, { quantity }: BodeUnits): string {
  const [above, ...below] = magnitudeUnit.replace(/ units?\b/g, '').split(' per ');
  const rate = above.endsWith('/s') ? `${above}²` : `${above}/s`;
  return [quantity === 'velocity' ? rate : above, ...below].join(' per ');
}

export function magnitudeAxis(
  theme: Theme,
  units: BodeUnits,
  magnitudeUnits: string[],
  include: number[] = [],
): Axis {
  const distinct = [...new Set(magnitudeUnits)];
  const unit = distinct.length > 1 ? 'mixed units' : shortUnit(distinct[0] || ratioUnit([null], null), units);
  return units.magnitude === 'dB'
    ? axis(theme, `Magnitude (dB, ${unit})`, { scale: 'dB', include })
    : axis(theme, `Magnitude (${unit})`, { scale: 'log', include });
}

export function phaseAxis(theme: Theme, include: number[] = []): Axis {
  return axis(theme, 'Phase (degrees)', { scale: 'phase', include });
}
