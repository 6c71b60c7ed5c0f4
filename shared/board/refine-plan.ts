import { relativeSigmaOf, standingPoints } from '../analysis/compare/refined';
import { curvePointsAt, isRefinable, isSameHz, tonesAt } from '../analysis/tones-of-multisine';
import type { BoardRig } from '../common/board-rig';
import type { Experiment } from '../common/experiment';
import { type OutputResponse, type Run, type Trial, Z_95 } from '../common/run';
import { DEG_PER_RAD } from '../maths/complex';
import { PERIOD_TICKS, TONES } from '../maths/multisine';
import { mean } from '../maths/statistics';
import { experimentDurationS } from './experiments';
import { planLimits } from './plan';

type Tone = Extract<Experiment, { kind: 'tone' }>;

export interface RefinePlan {
  /** The widest interval first. Empty if none is needed, or the time would narrow none. */
  tones: Tone[];
  /** The widest interval that stands now, as a share. */
  widest: number;
  /** Whether the time allowed, and nothing else, keeps the plan short of the precision. */
  isBounded: boolean;
}

/** A shorter tone has too few bins beside it to know its own noise, or too few rows to have settled. */
const SHORTEST = { cycles: 10, rows: 1500 };
/** A tone's taper costs it this much of its precision, against whole periods of a multisine. */
const TAPER = 1.2;
/** An interval is itself known only roughly, so a tone aims at this share of the one that is wanted. */
const AIM = 0.85;
/** A frequency at which this many tones were flagged has a fault that another will not mend. */
const MOST_FLAGGED_TONES = 2;
/** After a tone in which a wheel stalled, the next is this much gentler. */
const GENTLER = 0.7;

interface Line {
  frequencyHz: number;
  interval: number;
  /** The interval times the amplitude and the root of the seconds, which is about the same for any tone. */
  noise: number;
  leastPeak: number;
  mostPeak: number;
}

const hzOf = (harmonic: number, { tickUs }: BoardRig): number => (1e6 * harmonic) / (PERIOD_TICKS * tickUs);

/** For each line, the amplitude at which a tone slows a wheel as much as the multisine did, and so stalls it no sooner. */
function peaksWithoutStall(multisine: Trial, rig: BoardRig, level: number, peak: number): number[] {
  const limits = rig.outputs.flatMap(({ countsPerTurn }, k) => {
    const responses = TONES.flatMap(({ harmonic }) => curvePointsAt(multisine, hzOf(harmonic, rig))[k] ?? []);
    if (!countsPerTurn || responses.length < TONES.length || !multisine.curves?.[k].points.length) return [];
    const gains = responses.map(({ magnitude }, line) => magnitude * TONES[line].harmonic);
    // The lowest line says which way the encoder counts.
    const way = Math.sign(level * Math.sin(responses[0].phaseLagDeg / DEG_PER_RAD - Math.PI / 4)) || 1;
    const speedAt = (_: unknown, tick: number): number =>
      TONES.reduce((sum, { harmonic, share, turns }, line) => {
        const angle = 2 * Math.PI * ((harmonic * tick) / PERIOD_TICKS + turns);
        return sum + peak * share * gains[line] * Math.cos(angle - responses[line].phaseLagDeg / DEG_PER_RAD);
      }, 0);
    const dip = Math.max(...Array.from({ length: PERIOD_TICKS }, speedAt).map((speed) => -way * speed));
    return [gains.map((gain) => dip / gain)];
  });
  return TONES.map((_, line) => Math.min(peak, ...limits.map((own) => own[line])));
}

/** The widest interval of some outputs. One of which the multisine shows nothing is dead, and has no say. */
function widestOf(responses: (Omit<OutputResponse, 'name'> | undefined)[], { curves = [] }: Trial): number {
  const live = responses.filter((_, k) => curves[k].points.length > 0);
  return Z_95 * Math.max(...(live.length > 0 ? live : responses).map(relativeSigmaOf));
}

function linesOf(run: Run, multisine: Trial, rig: BoardRig, level: number, peak: number): Line[] {
  const mostPeaks = peaksWithoutStall(multisine, rig, level, peak);
  const curves = run.outputNames.map((_, k) => standingPoints(run, multisine, k));
  const rootS = ({ points }: Trial): number => Math.sqrt((points * rig.tickUs) / 1e6);
  return TONES.map(({ harmonic, share }, line) => {
    const hz = hzOf(harmonic, rig);
    const standing = curves.map((curve) => curve.find(({ frequencyHz }) => isSameHz(frequencyHz, hz)));
    const tones = tonesAt(run, multisine, hz);
    const stalls = tones.filter(({ warnings }) => warnings.some(({ code }) => code === 'stalled')).length;
    const noises = tones.flatMap((tone) =>
      tone.flagged ? [] : widestOf(tone.outputs, multisine) * (tone.inputAmplitude ?? 0) * rootS(tone),
    );
    noises.push(widestOf(curvePointsAt(multisine, hz), multisine) * TAPER * share * peak * rootS(multisine));
    const frequencyHz = Math.round(100 * hz) / 100;
    const isHopeless =
      !isSameHz(frequencyHz, hz) || tones.filter(({ flagged }) => flagged).length >= MOST_FLAGGED_TONES;
    return {
      frequencyHz,
      interval: widestOf(standing, multisine),
      noise: mean(Float64Array.from(noises)),
      leastPeak: share * peak,
      mostPeak: isHopeless ? 0 : Math.floor(mostPeaks[line] * GENTLER ** stalls),
    };
  });
}

/** Amplitude costs no time, so it is raised first, and the length only when it is at its limit. */
function toneFor(line: Line, wanted: number, level: number, rig: BoardRig): Tone {
  const { frequencyHz, interval, noise, leastPeak, mostPeak } = line;
  // Pooled with what is known, a tone with this interval gives the one that is aimed at.
  const own = ((AIM * wanted) ** -2 - interval ** -2) ** -0.5;
  const shortestS = Math.max(SHORTEST.cycles / frequencyHz, (SHORTEST.rows * rig.tickUs) / 1e6);
  const peak = Math.min(mostPeak, Math.ceil(Math.max(leastPeak, noise / (own * Math.sqrt(shortestS)))));
  const lengthS = Math.max(shortestS, (noise / (own * peak)) ** 2);
  const cycles = Math.min(planLimits(rig).cycle[1], Math.ceil(lengthS * frequencyHz));
  return { kind: 'tone', level, peak, frequencyHz, cycles };
}

/** Null if the run has no multisine to refine. Where the time is too short, the widest intervals share it. */
export function planRefinement(
  run: Run,
  rig: BoardRig,
  precision: number,
  allowedS: number,
): RefinePlan | null {
  const multisine = run.trials.findLast(isRefinable);
  if (multisine?.experiment?.kind !== 'multi') return null;
  const { level, peak } = multisine.experiment;
  const lines = linesOf(run, multisine, rig, level, peak).sort((a, b) => b.interval - a.interval);
  const [lowHz, highHz] = planLimits(rig).band;
  const open = lines.filter(
    ({ frequencyHz, interval, mostPeak }) =>
      mostPeak >= 1 && Number.isFinite(interval) && frequencyHz >= lowHz && frequencyHz <= highHz,
  );
  for (let wanted = precision; ; wanted *= 1.05) {
    const tones = open
      .filter(({ interval }) => interval > wanted)
      .map((line) => toneFor(line, wanted, level, rig));
    const neededS = tones.reduce((sum, tone) => sum + experimentDurationS(tone, rig), 0);
    if (neededS <= Math.max(0, allowedS))
      return { tones, widest: lines[0].interval, isBounded: wanted > precision };
  }
}
