import { type Command, InvalidArgumentError, Option } from 'commander';
import { UsageError } from '../command/output';
import { positiveNumber } from './input-flags';

/** What `record --measure` can run, and the flags that each takes. */
const MEASURES = {
  quick: [],
  steps: ['offset', 'amplitude'],
  multisine: ['offset', 'amplitude'],
  sweep: ['amplitude'],
  refine: ['offset', 'amplitude', 'precision'],
} satisfies Record<string, (keyof MeasureFlags)[]>;

export type MeasureName = keyof typeof MEASURES;

export interface MeasureFlags {
  offset?: number;
  amplitude?: number;
  /** In percent. */
  precision?: number;
}

function wholeNumber(text: string): number {
  if (!/^-?\d{1,6}$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}

export function withMeasureFlags(command: Command): Command {
  const measure = new Option('--measure <what>', 'run this at once, and end with it; lift the wheels first');
  return command
    .addOption(measure.choices(Object.keys(MEASURES)).conflicts('send'))
    .option(
      '--offset <n>',
      "the level that steps or a multisine swing about, in the input's units",
      wholeNumber,
    )
    .option('--amplitude <n>', 'how far they, or a sweep, swing to each side', wholeNumber)
    .option(
      '--precision <percent>',
      'the widest 95% interval that refine leaves (default: 1)',
      positiveNumber,
    );
}

/** A flag that would be passed over is refused, before any motor runs. */
export function checkMeasureFlags(flags: MeasureFlags & { measure?: MeasureName }): void {
  const takers = (flag: string): string[] =>
    Object.entries<string[]>(MEASURES).flatMap(([name, own]) => (own.includes(flag) ? name : []));
  for (const flag of new Set(Object.values(MEASURES).flat())) {
    if (flags[flag] !== undefined && !takers(flag).includes(flags.measure ?? ''))
      throw new UsageError(`--${flag} goes only with --measure ${takers(flag).join(' or ')}.`);
  }
}
