/** The lowest and the highest that a number may be. */
export type Limits = readonly [number, number];

/** A command line's words, taken in turn as a board takes them. Only the first fault is kept. */
export class Words {
  refusal = '';
  private readonly words: string[];

  constructor(line: string) {
    this.words = line.split(' ').filter(Boolean);
  }

  /** Empty at the end of the line. */
  next(): string {
    return this.words.shift() ?? '';
  }

  refuse(reason: string): void {
    this.refusal ||= reason;
  }

  whole(name: string, [low, high]: Limits): number {
    const text = this.next();
    if (!(/^-?\d{1,7}$/.test(text) && +text >= low && +text <= high))
      this.refuse(`${name} needs a whole number from ${low} to ${high}.`);
    return +text + 0;
  }

  hundredths(name: string, [low, high]: Limits): number {
    const text = this.next();
    const range = `from ${low.toFixed(2)} to ${high.toFixed(2)}`;
    if (!(/^(\d{1,5}(\.\d{0,2})?|\.\d\d?)$/.test(text) && +text >= low && +text <= high))
      this.refuse(`${name} needs a number ${range}, with at most two decimals.`);
    return +text;
  }

  /** No more digits than a float holds exactly. Leading zeros are not counted. */
  decimal(name: string): number {
    const text = this.next();
    if (!(/^-?(\d{1,7}(\.\d{0,10})?|\.\d{1,10})$/.test(text) && Math.abs(+text.replace('.', '')) < 1e7))
      this.refuse(`${name} needs a plain number, with at most 7 digits and 10 decimals.`);
    return +text + 0;
  }

  choice<T extends string>(name: string, first: T, second: T): T {
    const text = this.next();
    if (text !== first && text !== second) this.refuse(`${name} needs ${first} or ${second}.`);
    return text === first ? first : second;
  }
}
