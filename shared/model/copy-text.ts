import { significant } from '../common/text';
import type { OutputModel } from './fit-runs';
import { LANGUAGES, modelText } from './model-text';
import { discretised, type StateSpace, stateSpaceOf } from './state-space';
import type { TransferFunction } from './transfer-function';

export const COPIES = {
  ...LANGUAGES,
  continuous: 'State space',
  discrete: 'State space, discrete',
  feedforward: 'kS, kV, kA',
} as const;
export type Copy = keyof typeof COPIES;

export interface CopyContext {
  tickS: number;
  /** Volts at the motor for one unit of input. Null if that is not known. */
  voltsPerUnit: number | null;
}

/** Discrete poles lie close to 1, and need the digits. */
const number = (value: number): string => significant(value, 10);

function matrices({ a, b, c, d }: StateSpace): string {
  const row = (values: number[]): string => values.map(number).join(', ');
  return `A = [${a.map(row).join('; ')}];\nB = [${b.map(number).join('; ')}];\nC = [${row(c)}];\nD = ${number(d)};`;
}

function stateSpaceText(system: TransferFunction, tickS: number | null): string {
  const continuous = stateSpaceOf(system);
  const states =
    system.numerator.length === 1 ? '% The states are the output and its derivatives, lowest first.\n' : '';
  if (tickS === null)
    return `${states}${matrices(continuous)}\ndelay = ${significant(system.delayS, 6)}; % seconds, at the input\nsys = ss(A, B, C, D);`;
  // Holding the command is part of the discrete model, and so no longer part of the delay.
  const delayTicks = Math.max(0, system.delayS / tickS - 0.5);
  return `${states}${matrices(discretised(continuous, tickS))}\ndelay = ${significant(delayTicks, 3)}; % ticks more, at the input\nsys = ss(A, B, C, D, ${number(tickS)});`;
}

/** WPILib's form of a motor: V = kS sign(v) + kV v + kA a. */
function feedforwardText(parameters: Record<string, number>, voltsPerUnit: number | null): string {
  const { gain, timeConstantS, friction, deadBand = 0 } = parameters;
  const unit = voltsPerUnit ?? 1;
  return [
    `// ${voltsPerUnit ? 'volts' : 'input'} = kS sign(v) + kV v + kA a, where v is the speed that the gain K is for`,
    friction === undefined
      ? 'kS = 0; // This form has no friction. Fit motor-friction to find it.'
      : `kS = ${significant(Math.sign(gain) * (friction + deadBand) * unit, 6)};`,
    `kV = ${significant(unit / gain, 6)};`,
    `kA = ${significant((unit * timeConstantS) / gain, 6)};`,
  ].join('\n');
}

/** The ways in which this model can be copied. */
export function copiesOf({ parameters }: OutputModel): Copy[] {
  return (Object.keys(COPIES) as Copy[]).filter(
    (copy) => copy !== 'feedforward' || 'timeConstantS' in parameters,
  );
}

/** Only numbers go into the text, so nothing from a file can end up in someone's code. */
export function copyText(model: OutputModel, copy: Copy, { tickS, voltsPerUnit }: CopyContext): string {
  if (copy === 'feedforward') return feedforwardText(model.parameters, voltsPerUnit);
  if (copy === 'continuous' || copy === 'discrete')
    return stateSpaceText(model.transferFunction, copy === 'discrete' ? tickS : null);
  return modelText(model.transferFunction, copy);
}
