import type { BoardRig } from '../../common/board-rig';
import type { Experiment } from '../../common/experiment';
import { type BoardLine, type Ending, isBanner, NO_RIG, rigAfter } from './board-lines';

/** What a board has said of some rows. */
export interface Announced extends Ending {
  rig?: BoardRig;
  experiment?: Experiment;
}

/** Follows what our sketch says between its trials. */
export class Announcements {
  /** Whether `Late cycles:` will follow each trial. */
  isOurSketch = false;
  private inForce = NO_RIG;
  private next: Announced = {};

  /** For the rows to come. */
  get current(): Announced {
    return { ...this.next, rig: this.inForce.rig ?? undefined };
  }

  take(text: string, line: BoardLine | null): void {
    this.inForce = rigAfter(this.inForce, text, line);
    if (line?.kind === 'rig' || line?.kind === 'experiment') this.isOurSketch = true;
    else if (isBanner(text)) this.isOurSketch = text.includes('bodeterm');
    if (line?.kind === 'experiment') this.next = { experiment: line.experiment ?? undefined };
    else if (line?.kind === 'ending' && text.startsWith('%')) this.next = { ...this.next, ...line.ending };
    else if (isBanner(text) || /Go!$|^Trial \d+ of /.test(text)) this.endTrial();
  }

  endTrial(): void {
    this.next = {};
  }
}
