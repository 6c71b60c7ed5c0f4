import { type LagReading, type Run, sinusoidTrials } from '../common/run';
import { DEG_PER_RAD } from '../maths/complex';

export type LagUnit = LagReading['unit'];

export function lagIn(unit: LagUnit, lagDeg: number): number {
  return unit === 'rad' ? lagDeg / DEG_PER_RAD : lagDeg;
}

/** One row a sinusoid trial, in the order run: frequency, ratio and lag of each output, volts. */
export function fffRows(run: Run, lagUnit: LagUnit): number[][] {
  return sinusoidTrials(run).map((trial) => [
    trial.frequencyHz,
    ...trial.outputs.flatMap((output) => [output.magnitude, lagIn(lagUnit, output.phaseLagDeg)]),
    trial.voltage ?? Number.NaN,
  ]);
}

export function fffColumnNames(run: Run, lagUnit: LagUnit): string[] {
  const outputs = run.outputNames.map((name) => name.replace(/[\s,;|"]+/g, '_'));
  return ['frequency_Hz', ...outputs.flatMap((name) => [`${name}_ratio`, `${name}_lag_${lagUnit}`]), 'volts'];
}

/** As MATLAB's `save -ascii` writes: eight digits, two-digit exponents, columns 16 wide. */
export function fffText(rows: number[][]): string {
  const cell = (value: number): string =>
    value
      .toExponential(7)
      .replace(/e([+-])(\d)$/, (_, sign, digit) => `e${sign}0${digit}`)
      .padStart(16);
  return rows.map((row) => `${row.map(cell).join('')}\n`).join('');
}
