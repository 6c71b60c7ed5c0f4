import { type Command, Option } from 'commander';
import { UsageError } from '../command/output';
import { positiveNumber, wholeNumber } from './input-flags';
import { withMoveFlags } from './move-flags';

/** What `record --measure` can run, and the flags that each takes. */
const MEASURES = {
  quick: [],
  steps: ['offset', 'amplitude'],
  multisine: ['offset', 'amplitude'],
  sweep: ['amplitude'],
  refine: ['offset', 'amplitude', 'precision'],
  try: ['move', 'within', 'for'],
  margins: ['move', 'within', 'for'],
} satisfies Record<string, (keyof MeasureFlags)[]>;

export type MeasureName = keyof typeof MEASURES;

export interface MeasureFlags {
  offset?: number;
  amplitude?: number;
  /** In percent. */
  precision?: number;
  move?: number;
  within?: number;
  for?: string;
}

const anyLevel = wholeNumber(-999_999, 999_999);

export function withMeasureFlags(command: Command): Command {
  const measure = new Option('--measure <what>', 'run this at once, and end with it; lift the wheels first');
  return withMoveFlags(command)
    .addOption(measure.choices(Object.keys(MEASURES)).conflicts('send'))
    .option('--offset <n>', "the level that steps or a multisine swing about, in the input's units", anyLevel)
    .option('--amplitude <n>', 'how far they, or a sweep, swing to each side', anyLevel)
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
