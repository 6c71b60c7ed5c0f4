import type { Complex } from '../maths/complex';
import { durationS, ROUNDING_VARIANCE, resolution, spread } from '../maths/statistics';
import { sweptBandHz } from './chirp';
import {
  type ControlLaw,
  fitLaw,
  isFree,
  type LoopData,
  lawResponse,
  pushesBack,
  smooths,
  strongestOutput,
} from './control-law';
import { termsOf } from './filter-bank';
import { FINEST_SHARE, roundingThrough } from './innovations';
import {
  bestLaw,
  EXPLAINED_ROUGHNESS,
  FEWEST_LAW_ROWS,
  freeRows,
  lawInSurprises,
  mostDelayRows,
  roughnessLeft,
} from './law-search';
import { findLines } from './lines';
import { isTwoLevel } from './outliers';
import { type Recording, slice } from './recording';
import { switchingOutput } from './relay';
import type { SteadyFit } from './steady-fit';

/** Feedback from the outputs to the command. */
export interface Loop {
  /** The output that moves the command most. */
  output: number;
  /** True if nothing from outside drives the loop: the command only follows the outputs. */
  isUndriven: boolean;
  /** The command's response to an output. */
  controllerAt(output: number, frequencyHz: number): Complex;
}

const [MOST_ROWS, MOST_OUTPUTS] = [20_000, 4];
/** A law that leaves less than this share of the command's rms leaves no room for a drive. */
const UNDRIVEN_SHARE = 0.1;
/** A lead in the information criterion of this much is strong evidence. */
const DECISIVE = 10;

/** A misfit under this is only the command's own rounding. */
function roundingOf(command: Float64Array): number {
  return 1.3 * ROUNDING_VARIANCE * resolution(command) ** 2;
}

function leavesLittle({ command }: LoopData, { misfit }: ControlLaw): boolean {
  return misfit < Math.max((UNDRIVEN_SHARE * spread(command)) ** 2, roundingOf(command));
}

function explainsRoughness(data: LoopData, law: ControlLaw): boolean {
  const left = roughnessLeft(data, law);
  return left !== null && left.share < EXPLAINED_ROUGHNESS && left.share < 1.25 * left.least + 1e-6;
}

function hasPattern(recording: Recording): boolean {
  return Boolean(sweptBandHz(recording) ?? findLines(recording));
}

function looksLikeControl(data: LoopData, law: ControlLaw): boolean {
  return isFree(law) ? smooths(data, law) : pushesBack(data, law);
}

/** A plant with no delay can be solved for its command too. The signal that was rounded last is the effect. */
function couldBePlant(data: LoopData, law: ControlLaw): boolean {
  if (law.delayRows > 0) return false;
  const [ofOutput, ofCommand] = [
    roundingThrough(data, law),
    ROUNDING_VARIANCE * resolution(data.command) ** 2,
  ];
  // A controller with a gain under one step a step cannot help rounding its command.
  if (ofOutput < 0.9 * ofCommand && law.misfit < 0.6 * ofCommand) return true;
  if (law.misfit < 0.8 * ofOutput) return false;
  const leavesOutputRounding = law.misfit < 1.25 * ofOutput;
  if (pushesBack(data, law)) return leavesOutputRounding && law.misfit > roundingOf(data.command);
  return !isFree(law) || leavesOutputRounding || ofOutput === 0;
}

/** A command and an output that are exact multiples show no direction. A command that is shaped like a drive settles it. */
function isStaticGain(recording: Recording, data: LoopData, law: ControlLaw): boolean {
  if (law.delayRows > 0 || law.misfit > FINEST_SHARE * spread(data.command) ** 2) return false;
  const [level, change] = data.terms[strongestOutput(data, law)];
  const followsCounts =
    pushesBack(data, law) && resolution(data.command) === 1 && roundingThrough(data, law) > 0;
  return (
    law.gains[0].length === 1 && !followsCounts && (spread(change) > spread(level) || hasPattern(recording))
  );
}

function loopOf(recording: Recording, data: LoopData, law: ControlLaw, isUndriven: boolean): Loop | null {
  if (couldBePlant(data, law)) return null;
  const rowS = durationS(recording.timeS) / (recording.timeS.length - 1);
  const controllerAt: Loop['controllerAt'] = (output, hz) => lawResponse(law, output, hz * rowS);
  return { output: strongestOutput(data, law), isUndriven, controllerAt };
}

function dataOf(whole: Recording): LoopData | null {
  const { input: command, outputs } = slice(whole, { from: 0, to: MOST_ROWS });
  const rows = freeRows(command, 0);
  if (rows.length < FEWEST_LAW_ROWS) return null;
  const used = outputs.slice(0, MOST_OUTPUTS);
  return { command, rows, terms: used.map(termsOf), steps: used.map(resolution) };
}

function relayLoop(recording: Recording): Loop | null {
  if (!isTwoLevel(recording.input)) return null;
  const output = switchingOutput(recording, mostDelayRows(recording.input.length));
  return output < 0 ? null : { output, isUndriven: true, controllerAt: () => ({ re: 0, im: 0 }) };
}

/** The feedback in a trial whose command is no sinusoid, or null if none shows. */
export function findLoop(recording: Recording): Loop | null {
  const relay = relayLoop(recording);
  const data = relay ? null : dataOf(recording);
  if (!data) return relay;
  const law = bestLaw(data, [1]);
  if (isStaticGain(recording, data, law)) return null;
  // Small gains and smoothing put too little roughness into the command to show. It is then exact, and has no pattern of its own.
  const isPlainly = (): boolean =>
    law.misfit < roundingOf(data.command) && looksLikeControl(data, law) && !hasPattern(recording);
  if (leavesLittle(data, law) && (explainsRoughness(data, law) || isPlainly()))
    return loopOf(recording, data, law, true);
  const hidden = lawInSurprises(data);
  return hidden && loopOf(recording, data, hidden, false);
}

/** The feedback in a trial that swings at one frequency, by itself or because it is driven. Null if none shows. */
export function findSwingingLoop({ steady, input, drive }: SteadyFit): Loop | null {
  // A command that is a sinusoid to within its rounding holds nothing of any output. That spares a sweep the search.
  const isPure = drive.unexplained < 1e-3 || spread(input.residual) ** 2 < roundingOf(steady.input) / 1.1;
  const data = isPure && input.harmonics < 0.01 * drive.amplitude ? null : dataOf(steady);
  if (!data) return null;
  const waves = [input.carrier.cosine, input.carrier.sine].map((wave) =>
    wave.subarray(0, data.command.length),
  );
  // The last two allow for a small error in the frequency.
  const sinusoid = [...waves, ...waves.map((wave) => wave.map((value, i) => (value * i) / wave.length))];
  const ofSinusoid = fitLaw({ ...data, terms: [] }, 0, 0, [1], sinusoid).misfit;
  if (ofSinusoid < roundingOf(data.command)) return null;
  const [alone, driven] = [bestLaw(data, [1]), bestLaw(data, [1], sinusoid)];
  const keepsNoTime = alone.misfit < 0.1 * ofSinusoid && looksLikeControl(data, alone);
  if (
    leavesLittle(data, alone) &&
    alone.score < driven.score + DECISIVE &&
    (keepsNoTime || explainsRoughness(data, alone))
  ) {
    return loopOf(steady, data, alone, true);
  }
  const isAtWork =
    driven.misfit < 0.25 * ofSinusoid && (roughnessLeft(data, driven)?.share ?? 1) < EXPLAINED_ROUGHNESS;
  return leavesLittle(data, driven) && isAtWork ? loopOf(steady, data, driven, false) : null;
}
