import { hasVolts, type OutputResponse, type Run, type Trial, Z_95 } from './run';
import { significant } from './text';

/** A value with its 95% interval, both to the interval's second digit: `0.013240 ± 0.000031`. */
export function withInterval(value: number, sigma: number | null): string {
  if (!sigma || !Number.isFinite(sigma)) return significant(value, 5);
  const half = Z_95 * sigma;
  const finest = 7 - Math.floor(Math.log10(Math.abs(value) || 1));
  const decimals = Math.max(0, Math.min(20, finest, 1 - Math.floor(Math.log10(half))));
  return `${value.toFixed(decimals)} ± ${half.toFixed(decimals)}`;
}

/** A positive value with its 95% interval as a percentage, which is shorter: `0.01324 ± 0.23%`. */
function withRelativeInterval(value: number, sigma: number | null): string {
  const digits = value.toPrecision(4);
  return sigma && value > 0 ? `${digits} ± ${significant((100 * Z_95 * sigma) / value, 2)}%` : digits;
}

export function trialHeadings(run: Run): string[] {
  return [
    'Hz',
    ...run.outputNames.flatMap((name) => [`${name} ratio`, `${name} lag (°)`]),
    ...(hasVolts(run) ? ['Volts'] : []),
  ];
}

/** A trial's numbers as people read them, under `trialHeadings`. */
export function trialCells(
  run: Run,
  {
    frequencyHz,
    outputs,
    voltage,
  }: Pick<Trial, 'frequencyHz' | 'voltage'> & { outputs: (OutputResponse | undefined)[] },
): string[] {
  const responses = run.outputNames.flatMap((_, index) => {
    const output = outputs.at(index);
    if (!output) return ['–', '–'];
    return [
      withRelativeInterval(output.magnitude, output.magnitudeSigma),
      withInterval(output.phaseLagDeg, output.phaseSigmaDeg),
    ];
  });
  return [String(frequencyHz ?? '–'), ...responses, ...(hasVolts(run) ? [voltage?.toFixed(2) ?? '–'] : [])];
}
