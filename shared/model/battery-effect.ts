import { interpolate, type Point } from '../analysis/compare/points';
import { hasVolts, type Run, Z_95 } from '../common/run';
import { percent, significant } from '../common/text';
import type { Verdict } from '../common/verdict';
import { nearestTurn } from '../maths/complex';
import { mean, quantile, thinned } from '../maths/statistics';
import { type Expected, expectedPoints, leftOver } from './expected';
import type { OutputModel } from './output-model';

/** How far the furthest run lies from their mean: as a share of the magnitude, and in degrees. */
export interface Spread {
  magnitude: number;
  lagDeg: number;
}

/** What the battery does to one output, and how much of that the model accounts for. */
export interface BatteryEffect {
  spreads: { frequencyHz: number; measured: Spread; left: Spread }[];
  /** The rms over the frequencies. */
  measured: Spread;
  left: Spread;
  /** What is left at 19 frequencies in 20: the uncertainty to design for. */
  uncertainty: Spread;
  /** Each trial's own gain, in the unit of the model's, by run. */
  gains: { run: Run; volts: number[]; gains: number[] }[];
  /** Gain goes as volts to this power. The model takes it to be 1. */
  power: { value: number; sigma: number };
}

/** Runs whose mean voltages are within this ratio say nothing about the battery. */
const LEAST_CHANGE = 1.015;
const MOST_FREQUENCIES = 200;
/** Less than this is what two sweeps of one motor differ by anyway. */
const SMALL: Spread = { magnitude: 0.02, lagDeg: 1.5 };

function spreadAt(series: Point[][], frequencyHz: number): Spread | null {
  const values = series.flatMap((points) => interpolate(points, frequencyHz) ?? []);
  if (values.length < 2) return null;
  const furthest = (all: number[]): number => Math.max(...all.map((value) => Math.abs(value - mean(all))));
  return {
    magnitude: furthest(values.map(({ magnitude }) => Math.log(magnitude))),
    lagDeg: furthest(values.map(({ lagDeg }) => nearestTurn(lagDeg, values[0].lagDeg))),
  };
}

function overAll(spreads: Spread[], sum: (values: number[]) => number): Spread {
  return {
    magnitude: sum(spreads.map(({ magnitude }) => magnitude)),
    lagDeg: sum(spreads.map(({ lagDeg }) => lagDeg)),
  };
}

/** The slope of a straight line through the logarithms. */
function powerOf(volts: number[], gains: number[]): BatteryEffect['power'] {
  const [x, y] = [volts, gains].map((values) => {
    const logs = values.map(Math.log);
    const centre = mean(logs);
    return logs.map((log) => log - centre);
  });
  const xx = mean(x.map((value) => value * value));
  const value = mean(x.map((own, k) => own * y[k])) / xx;
  const scatter = mean(y.map((own, k) => (own - value * x[k]) ** 2));
  return { value, sigma: Math.sqrt(scatter / xx / Math.max(1, x.length - 2)) };
}

/** Null unless the model was scaled by voltage, and two runs at different voltages share some frequencies. */
export function batteryEffect(
  model: OutputModel,
  nominalVolts: number | null,
  runs: Run[],
): BatteryEffect | null {
  if (nominalVolts === null) return null;
  const voltsOf = ({ trial }: Expected): number => trial.voltage ?? nominalVolts;
  const series = runs
    .filter(hasVolts)
    .map((run) => ({ run, points: expectedPoints(model, nominalVolts, run) }))
    .filter(({ points }) => points.length > 0);
  const means = series.map(({ points }) => mean(points.map(voltsOf)));
  if (!(Math.max(...means) > LEAST_CHANGE * Math.min(...means))) return null;
  const [measured, left] = [
    series.map(({ points }) => points),
    series.map(({ points }) => points.map(leftOver)),
  ];
  const frequenciesHz = [...new Set(measured.flat().map(({ frequencyHz }) => frequencyHz))].sort(
    (a, b) => a - b,
  );
  const spreads = thinned(frequenciesHz, MOST_FREQUENCIES).flatMap((frequencyHz) => {
    const [before, after] = [spreadAt(measured, frequencyHz), spreadAt(left, frequencyHz)];
    return before && after ? { frequencyHz, measured: before, left: after } : [];
  });
  if (spreads.length === 0) return null;
  const gains = series.map(({ run, points }) => ({
    run,
    volts: points.map(voltsOf),
    gains: points.map(
      (point) =>
        (Math.abs(model.parameters.gain ?? 1) * leftOver(point).magnitude * voltsOf(point)) / nominalVolts,
    ),
  }));
  const rms = (values: number[]): number => Math.sqrt(mean(values.map((value) => value * value)));
  const lefts = spreads.map((spread) => spread.left);
  return {
    spreads,
    measured: overAll(
      spreads.map((spread) => spread.measured),
      rms,
    ),
    left: overAll(lefts, rms),
    uncertainty: overAll(lefts, (values) => quantile(values, 0.95)),
    gains,
    power: powerOf(
      gains.flatMap((own) => own.volts),
      gains.flatMap((own) => own.gains),
    ),
  };
}

export function spreadText({ magnitude, lagDeg }: Spread): string {
  return `±${percent(magnitude)} and ±${significant(lagDeg, 2)}°`;
}

export function powerText({ power }: BatteryEffect): string {
  return `${power.value.toFixed(2)} ± ${Math.max(0.01, Z_95 * power.sigma).toFixed(2)}`;
}

export function batteryVerdict({ measured, left, uncertainty }: BatteryEffect): Verdict {
  const isExplained = (part: keyof Spread): boolean => left[part] < Math.max(SMALL[part], measured[part] / 3);
  const advice = `Up to ${spreadText(uncertainty)} are left. Design for that.`;
  return isExplained('magnitude') && isExplained('lagDeg')
    ? { tone: 'good', headline: 'Voltage explains the spread', advice }
    : { tone: 'doubt', headline: 'More than voltage differs', advice };
}
