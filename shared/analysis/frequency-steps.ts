import { durationS, median, quantile } from '../maths/statistics';
import { type Drive, driveAt, findDrive } from './drive';
import { type Recording, type Span, slice } from './recording';

export interface Step extends Span {
  drive: Drive;
}

interface Crossing {
  index: number;
  timeS: number;
}

/** Where the input passes its midline, counting only swings that go well beyond it. */
export function findCrossings({ timeS, input }: Recording): Crossing[] {
  const [low, high] = [quantile(input, 0.02), quantile(input, 0.98)];
  const middle = (low + high) / 2;
  const margin = (high - low) / 20;
  const crossings: Crossing[] = [];
  let side = 0;
  let passed = 0;
  for (let i = 1; i < input.length; i++) {
    if (input[i - 1] > middle !== input[i] > middle) passed = i;
    const now = Math.abs(input[i] - middle) > margin ? Math.sign(input[i] - middle) : side;
    if (side !== 0 && now !== side) {
      const share = (middle - input[passed - 1]) / (input[passed] - input[passed - 1]);
      crossings.push({
        index: passed,
        timeS: timeS[passed - 1] + share * (timeS[passed] - timeS[passed - 1]),
      });
    }
    side = now;
  }
  return crossings;
}

/** Stretches of at least a cycle and a half over which the period stays the same. */
function evenStretches(crossings: Crossing[]): Span[] {
  const periods = crossings.slice(2).map((crossing, k) => crossing.timeS - crossings[k].timeS);
  const changes = periods.slice(1).map((period, k) => Math.abs(period / periods[k] - 1));
  const tolerance = Math.min(0.05, Math.max(0.003, 5 * median(changes)));
  const stretches: Span[] = [];
  for (let first = 0; first < periods.length; ) {
    let end = first + 1;
    let sum = periods[first];
    while (end < periods.length && Math.abs((periods[end] * (end - first)) / sum - 1) < tolerance) {
      sum += periods[end++];
    }
    if (end - first >= 2) stretches.push({ from: crossings[first].index, to: crossings[end + 1].index });
    first = end;
  }
  return stretches;
}

function driveOver(recording: Recording, span: Span): Drive | null {
  const { timeS, input } = slice(recording, span);
  return findDrive(timeS, input);
}

/** A lost row or a spike breaks a stretch in two, though one sinusoid runs through both. */
function joinPhaseLocked(recording: Recording, stretches: Span[]): Step[] {
  const steps: Step[] = [];
  for (const stretch of stretches) {
    const drive = driveOver(recording, stretch);
    if (!drive) continue;
    const last = steps.at(-1);
    const alike = last && Math.abs(last.drive.frequencyHz / drive.frequencyHz - 1) < 0.003;
    const joined = last && alike && driveOver(recording, { from: last.from, to: stretch.to });
    if (joined && joined.unexplained < Math.max(last.drive.unexplained, drive.unexplained) + 0.04) {
      Object.assign(last, { to: stretch.to, drive: joined });
    } else steps.push({ from: Math.max(stretch.from, last?.to ?? 0), to: stretch.to, drive });
  }
  return steps.filter((step) => step.to > step.from);
}

/** In a chirp, the frequency changes as much within each stretch as between them. */
function isGliding(recording: Recording, steps: Step[]): boolean {
  const glides = steps.slice(1).map((next, k) => {
    const { from, to, drive } = steps[k];
    const third = Math.floor((to - from) / 4);
    const early = driveOver(recording, { from, to: to - third });
    const late = driveOver(recording, { from: from + third, to });
    const change = next.drive.frequencyHz - drive.frequencyHz;
    return early && late ? (late.frequencyHz - early.frequencyHz) / change : 1;
  });
  return glides.length > 0 && median(glides) > 0.06;
}

/** Grows each step outwards for as long as its sinusoid still foretells the input. */
function extend({ timeS, input }: Recording, steps: Step[]): void {
  steps.forEach((step, k) => {
    const tolerance = step.drive.amplitude * (0.02 + 2 * step.drive.unexplained);
    const holds = (i: number): boolean => Math.abs(input[i] - driveAt(step.drive, timeS[i])) <= tolerance;
    while (step.from > (steps[k - 1]?.to ?? 0) && holds(step.from - 1)) step.from--;
    while (step.to < (steps[k + 1]?.from ?? input.length) && holds(step.to)) step.to++;
  });
}

const MOST_CROSSINGS = 200_000;

/** The sinusoids in an input that steps from one to the next, or idles around one. Otherwise none. */
export function findFrequencySteps(recording: Recording): Step[] {
  const crossings = findCrossings(recording);
  if (crossings.length < 4 || crossings.length > MOST_CROSSINGS) return [];
  const stretches = evenStretches(crossings);
  const covered = (spans: Span[]): number => {
    let next = 0;
    return crossings.filter(({ index }) => {
      while (next < spans.length && spans[next].to < index) next++;
      return next < spans.length && spans[next].from <= index;
    }).length;
  };
  if (covered(stretches) < 0.8 * crossings.length) return [];
  const steps = joinPhaseLocked(recording, stretches);
  if (isGliding(recording, steps)) return [];
  extend(recording, steps);
  const lasting = steps.filter(
    (step) => step.drive.frequencyHz * durationS(slice(recording, step).timeS) > 1.9,
  );
  return covered(lasting) >= 0.8 * crossings.length ? lasting : [];
}
