import { isFlag, type Warning } from '../../common/warnings';
import type { Ending } from '../text/board-lines';
import type { FoundTrial } from './found-trial';

function cutOffNotes({ cutOff }: Ending): Warning[] {
  if (!cutOff) return [];
  const message = `The board ended this trial early: ${cutOff}.`;
  return [{ code: cutOff.includes('battery') ? 'low-battery' : 'cut-short', message }];
}

export function withEnding(found: FoundTrial, ending: Ending): FoundTrial {
  const { lateCycles, cutOff } = ending;
  const warnings = [...found.trial.warnings, ...cutOffNotes(ending)];
  const said = { ...(lateCycles !== undefined && { lateCycles }), ...(cutOff && { cutOff }) };
  return { ...found, trial: { ...found.trial, ...said, warnings, flagged: warnings.some(isFlag) } };
}

/** Keeps a trial back until the lines after its `Motor stopped.` have come, so that it never changes once given. */
export class EndingWait {
  private held: FoundTrial | null = null;

  constructor(private readonly onTrial: (found: FoundTrial) => void) {}

  add(found: FoundTrial, hasMoreToCome: boolean): void {
    this.release();
    this.held = found;
    if (!hasMoreToCome) this.release();
  }

  /** Null stands for any other line. Only an experiment can be cut off, which is said last. */
  hear(ending: Ending | null): void {
    if (this.held && ending) this.held = withEnding(this.held, ending);
    if (!ending || ending.cutOff || !this.held?.trial.experiment) this.release();
  }

  release(): void {
    const { held } = this;
    this.held = null;
    if (held) this.onTrial(held);
  }
}
