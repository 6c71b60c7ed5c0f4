import { COUNTS_PER_COMMAND } from '../../common/course';
import { RADIANS_PER_COMMAND, ratioUnit } from '../../common/run';
import { significant } from '../../common/text';
import type { Unit } from '../text/units';

/** How raw outputs become the run's, and the units that result. */
export interface Scaling {
  /** Output units to one raw unit of the first output. */
  scale: number;
  /** What brings each output to the first one's raw unit. */
  factors: number[];
  countsPerTurn: number | null;
  inputUnit: string | null;
  outputUnits: (string | null)[];
  magnitudeUnit: string;
  /** In a few words. */
  text: string;
}

/** An output of the input's kind is given in the input's unit, so that mV against V is a plain gain. */
function inCommonUnits(
  input: Unit | null,
  outputs: (Unit | null)[],
): Pick<Scaling, 'scale' | 'factors' | 'outputUnits'> {
  const candidates = [input, ...outputs.map((unit) => unit?.plain ?? unit)];
  const targets = outputs.map((own) => own && (candidates.find((unit) => unit?.kind === own.kind) ?? own));
  const scales = outputs.map((own, k) => (own?.factor ?? 1) / (targets[k]?.factor ?? 1));
  return {
    scale: scales[0],
    factors: scales.map((scale) => scale / scales[0]),
    outputUnits: targets.map((unit) => unit?.symbol ?? null),
  };
}

/** A scale or counts a turn from the user replace the header's units. `inCounts` is for a robot's wheels. */
export function scalingOf(
  input: Unit | null,
  outputs: (Unit | null)[],
  { countsPerTurn, scale = 1, inCounts }: { countsPerTurn: number | null; scale?: number; inCounts: boolean },
): Scaling {
  const inputUnit = input?.symbol ?? null;
  const alike = (own: number, unit: string | null, magnitudeUnit: string, text: string): Scaling => ({
    scale: own,
    factors: outputs.map(() => 1),
    countsPerTurn,
    inputUnit,
    outputUnits: outputs.map(() => unit),
    magnitudeUnit,
    text,
  });
  if (countsPerTurn) {
    const magnitudeUnit = inputUnit ? ratioUnit(['rad'], inputUnit) : RADIANS_PER_COMMAND;
    return alike((2 * Math.PI) / countsPerTurn, 'rad', magnitudeUnit, `${countsPerTurn} counts a turn`);
  }
  if (scale !== 1) return alike(scale, null, ratioUnit([null], inputUnit), `times ${significant(scale)}`);
  if (inCounts) return alike(1, 'counts', COUNTS_PER_COMMAND, 'counts');
  const common = inCommonUnits(input, outputs);
  const changes = outputs.flatMap((own, k) =>
    own && own.symbol !== common.outputUnits[k] ? `${own.symbol} turned into ${common.outputUnits[k]}` : [],
  );
  const text = [...new Set(changes)].join(', ') || 'own units';
  return {
    ...common,
    countsPerTurn,
    inputUnit,
    magnitudeUnit: ratioUnit(common.outputUnits, inputUnit),
    text,
  };
}
