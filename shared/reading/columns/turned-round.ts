import { wordsOf } from '../text/header';

export interface TurnOptions {
  /** The outputs whose sign to change: by name, or by their place among the outputs, from 0. */
  reversed?: (string | number)[];
}

/** An unnamed column also answers to its number alone. */
export function isNamed(name: string, wanted: string): boolean {
  return [wanted, `column ${wanted}`].some((spelling) => wordsOf(spelling) === wordsOf(name));
}

export function isTurnedRound(name: string, index: number, { reversed = [] }: TurnOptions): boolean {
  return reversed.some((wanted) => (typeof wanted === 'number' ? wanted === index : isNamed(name, wanted)));
}

/** What to add to the words on how a run was read. */
export function turnedRoundText(names: string[], options: TurnOptions): string {
  const turned = names.filter((name, index) => isTurnedRound(name, index, options));
  return turned.length ? `; ${turned.join(' and ')} turned round` : '';
}
