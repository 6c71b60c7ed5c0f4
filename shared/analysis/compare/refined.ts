import { type CurvePoint, markedPoints, type OutputResponse, type Run, type Trial } from '../../common/run';
import { DEG_PER_RAD, nearestTurn } from '../../maths/complex';
import { SOUND_SIGMA } from '../broadband';
import { multisineOf, tonesAt } from '../tones-of-multisine';

/** A curve's point as it now stands. */
export type StandingPoint = CurvePoint & {
  sound: boolean;
  /** The tones that it is pooled with. */
  refinedBy: string[];
};

interface Reading {
  value: number;
  sigma: number;
}

/** Each counts by its precision. Readings that differ by more than their intervals allow widen the result's. */
function weightedMean(readings: Reading[]): Reading {
  const total = (term: (reading: Reading) => number): number =>
    readings.reduce((sum, reading) => sum + term(reading) / Math.max(1e-12, reading.sigma) ** 2, 0);
  const weight = total(() => 1);
  const value = total((reading) => reading.value) / weight;
  const [misfit, freedom] = [total((reading) => (reading.value - value) ** 2), readings.length - 1];
  const widening = misfit > freedom + 2 * Math.sqrt(2 * freedom) ? misfit / freedom : 1;
  return { value, sigma: Math.sqrt(widening / weight) };
}

function pooled(point: CurvePoint, others: Omit<OutputResponse, 'name'>[]): CurvePoint {
  const all = [point, ...others];
  const ratio = weightedMean(all.map((own) => ({ value: own.magnitude, sigma: own.magnitudeSigma ?? 0 })));
  const lag = weightedMean(
    all.map((own) => ({
      value: nearestTurn(own.phaseLagDeg, point.phaseLagDeg),
      sigma: own.phaseSigmaDeg ?? 0,
    })),
  );
  const magnitude = { magnitude: ratio.value, magnitudeSigma: ratio.sigma };
  return { ...point, ...magnitude, phaseLagDeg: lag.value, phaseSigmaDeg: lag.sigma };
}

/** The multisine into whose curve a tone's point has gone. A flagged tone stays a point by itself. */
export function pooledInto(run: Run, tone: Trial): Trial | undefined {
  return tone.flagged ? undefined : multisineOf(run, tone);
}

/** A tone's response, carried along the curve's slope from its own frequency to that of the point at `place`. */
function carried(
  tone: Trial,
  index: number,
  points: CurvePoint[],
  place: number,
  strength: number,
): Omit<OutputResponse, 'name'> {
  const { magnitude, magnitudeSigma, phaseLagDeg, phaseSigmaDeg } = tone.outputs[index];
  const [point, before = point, after = point] = [points[place], points[place - 1], points[place + 1]];
  const share =
    Math.log(point.frequencyHz / (tone.frequencyHz ?? 0)) / Math.log(after.frequencyHz / before.frequencyHz);
  const step = Number.isFinite(share) ? share : 0;
  const factor = strength * (after.magnitude / before.magnitude) ** step;
  return {
    magnitude: factor * magnitude,
    magnitudeSigma: factor * (magnitudeSigma ?? 0),
    phaseLagDeg: phaseLagDeg + step * (after.phaseLagDeg - before.phaseLagDeg),
    phaseSigmaDeg,
  };
}

/** One output's curve in order of frequency, with each point pooled with the tones that have refined it. */
export function standingPoints(run: Run, trial: Trial, index: number): StandingPoint[] {
  const curve = trial.curves?.[index];
  // The battery has sunk since the multisine.
  const strengthOf = ({ voltage }: Trial): number =>
    !run.scaledToVolts && voltage && trial.voltage ? trial.voltage / voltage : 1;
  return (curve ? markedPoints(curve) : []).map((point, place, points) => {
    const tones = tonesAt(run, trial, point.frequencyHz).filter((tone) => pooledInto(run, tone));
    if (tones.length === 0) return { ...point, refinedBy: [] };
    const own = pooled(
      point,
      tones.map((tone) => carried(tone, index, points, place, strengthOf(tone))),
    );
    const sound = point.sound || relativeSigmaOf(own) < SOUND_SIGMA;
    return { ...own, sound, refinedBy: tones.map(({ name }) => name) };
  });
}

/** The ratio's standard error as a share of it, or the lag's in radians if that is more. */
export function relativeSigmaOf(response: Omit<OutputResponse, 'name'> | undefined): number {
  if (!response?.magnitude || response.magnitudeSigma === null) return Number.POSITIVE_INFINITY;
  return Math.max(response.magnitudeSigma / response.magnitude, (response.phaseSigmaDeg ?? 0) / DEG_PER_RAD);
}
