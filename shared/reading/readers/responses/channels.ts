import { InputError } from '../../../common/errors';
import { printable } from '../../../common/text';
import { wordsOf } from '../../text/header';
import type { ReadOptions } from '../reader';
import { type Heading, isDecibels, type Quantity } from './headings';

/** The columns that give one signal: a size and an angle, or real and imaginary parts. An input may have no angle. */
export interface Channel {
  first: Heading;
  second?: Heading;
}

export interface Channels {
  outputs: Required<Channel>[];
  /** What outputs that are levels are divided by. */
  input?: Channel;
}

const PHASE_NAME = /ph|fase|lag|lead|shift|delay|φ|ϕ|^vp\(/i;

const sameLabel = (a: Heading, b: Heading): boolean => wordsOf(a.label) === wordsOf(b.label);
/** A stated ratio beats one that would have to be worked out, and decibels keep more digits of a small one. */
const rankOf = ({ isRatio, side, unit }: Heading): number =>
  4 * Number(isRatio) + 2 * Number(side === 'output') + Number(isDecibels(unit));
const bestOf = (sizes: Heading[]): Heading | undefined => sizes.toSorted((a, b) => rankOf(b) - rankOf(a))[0];

function answersTo({ name, column, label }: Heading, wanted: string): boolean {
  return (
    wanted === `${column + 1}` ||
    [name, name.replace(/[[(].*/, ''), label].some((own) => own && wordsOf(own) === wordsOf(wanted))
  );
}

/** Each angle with its size: by their labels, else by their order, else with the one size that there can be. */
function paired(sizes: Heading[], angles: Heading[]): Required<Channel>[] {
  const ratios = sizes.filter(({ isRatio }) => isRatio);
  const inOrder = [ratios, sizes].find(({ length }) => length === angles.length);
  return angles.flatMap((second, k) => {
    const alike = sizes.filter((size) => sameLabel(size, second));
    const twins = angles.filter((other) => sameLabel(other, second));
    // Angles with one label are those of several outputs, or else one angle spelled in several ways.
    const isRepeated = twins.length > 1 && !!inOrder && twins.every(({ name }) => name === second.name);
    if (!isRepeated && twins[0] !== second) return [];
    const rivals = sizes.filter((size) => size.isRatio || (ratios.length === 0 && size.side === 'output'));
    const only =
      angles.length === twins.length && rivals.every((size) => sameLabel(size, rivals[0]))
        ? bestOf(rivals)
        : undefined;
    const labelled = second.label || !only ? bestOf(alike) : undefined;
    const first = isRepeated ? inOrder?.[k] : (labelled ?? only ?? inOrder?.[k] ?? bestOf(alike));
    return first ? { first, second } : [];
  });
}

function refusal(headings: Heading[], hasSize: boolean, hasAngle: boolean): InputError {
  const columns = `Its columns: ${printable(headings.map(({ name }) => name).join(', '), 400)}.`;
  if (hasSize && hasAngle)
    return new InputError(
      `it is a Bode table, but which amplitude is the output is not evident. Name them Input and Output, or add --input COL --output COL. ${columns}`,
    );
  const lacking = hasSize ? 'phase or lag' : 'gain or magnitude';
  return new InputError(
    `it is a Bode table with no ${lacking} column, and a response needs both gain and phase. ${columns}`,
  );
}

/** `isAbsolute` is true if the file says that its channels are not relative to one another. */
export function channelsOf(stated: Heading[], isAbsolute: boolean, options: ReadOptions): Channels {
  const { input: wantedInput, outputs: wantedOutputs } = options.columns ?? {};
  const stranger = [wantedInput, ...(wantedOutputs ?? [])].find(
    (name) => name && !stated.some((one) => answersTo(one, name)),
  );
  if (stranger)
    throw new InputError(
      `it has no column "${printable(stranger)}". Its columns: ${printable(stated.map(({ name }) => name).join(', '), 400)}.`,
    );
  const isWanted = (heading: Heading): boolean => !!wantedOutputs?.some((name) => answersTo(heading, name));
  // Beside a phase, another column in degrees is how far a shaft swings.
  const hasPhase = stated.some(({ name, quantity }) => /angle|shift/.test(quantity) && PHASE_NAME.test(name));
  const sorted = stated.map(
    (one): Heading =>
      hasPhase && one.quantity === 'angle' && !PHASE_NAME.test(one.name) ? { ...one, quantity: 'size' } : one,
  );
  const headings = sorted.map((heading): Heading => {
    const side =
      wantedInput && answersTo(heading, wantedInput) ? 'input' : isWanted(heading) ? 'output' : null;
    const quantity = side && heading.quantity === 'other' ? 'size' : heading.quantity;
    return side
      ? {
          ...heading,
          side,
          quantity,
          isRatio: heading.isRatio && (!wantedInput || /gain|ratio/i.test(heading.name)),
        }
      : heading;
  });
  const all = (quantity: Quantity, ofInput = false): Heading[] =>
    headings.filter((heading) => heading.quantity === quantity && (heading.side === 'input') === ofInput);
  const angles = all('angle').length ? all('angle') : all('shift');
  const sizes = all('size').some(isWanted) ? all('size').filter(isWanted) : all('size');
  const polar = paired(sizes, angles);
  const found = polar.length ? polar : paired(all('real'), all('imaginary'));
  const outputs = wantedOutputs
    ? found.filter(({ first, second }) => isWanted(first) || isWanted(second))
    : found;
  if (outputs.length === 0) throw refusal(stated, sizes.length > 0, angles.length > 0);

  const [size, real] = [all('size', true)[0], all('real', true)[0]];
  if (size || real)
    return {
      outputs,
      input: size
        ? { first: size, second: all('angle', true)[0] }
        : { first: real, second: all('imaginary', true)[0] },
    };
  // An analyser gives its reference channel a size and no phase.
  const unpaired = all('size').filter((one) => !outputs.some(({ first }) => sameLabel(first, one)));
  const [reference, { first: measured }] = [unpaired.length === 1 ? unpaired[0] : null, outputs[0]];
  const isReference =
    reference?.label &&
    reference.unit === measured.unit &&
    (isAbsolute || !(reference.isRatio || measured.isRatio));
  if (!isReference) return { outputs };
  return {
    outputs: outputs.map(({ first, second }) => ({ first: { ...first, isRatio: false }, second })),
    input: { first: reference },
  };
}
