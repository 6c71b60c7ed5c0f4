import type { Command } from 'commander';
import { MOST } from '../../shared/control/move/limits';
import { wholeNumber } from './input-flags';

export function withMoveFlags(command: Command): Command {
  return command
    .option(
      '--move <counts>',
      'how far to move; half a turn unless given',
      wholeNumber(-MOST.move, MOST.move),
    )
    .option('--within <counts>', 'how near to stay; 5 unless given', wholeNumber(1, MOST.within))
    .option(
      '--for <output>',
      'the output to try, or to write the header for, by name or place; the first unless given',
    );
}
