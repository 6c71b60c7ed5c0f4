import type { History } from './history';
import { type Overview, overviewOf, timingsIn } from './overview';
import { type Picture, pictureOf } from './picture';
import type { Timing } from './timing';
import { valuesAt } from './true-samples';
import { stretchOf, type Viewport } from './viewport';

export interface FrameQuery {
  viewport: Viewport;
  hidden: number[];
  columns: number;
  cursorsS: number[];
  /** A thorough picture may read megabytes again, and a quick one keeps to the samples that fit in memory. */
  isThorough: boolean;
}

/** All that the Scope shows at one moment. */
export interface Frame {
  overview: Overview;
  picture: Picture;
  timings: Timing[];
  /** For each cursor, the value of each trace. */
  atCursors: number[][];
}

/** Shares of the samples that a history keeps at hand. */
const [QUICK_SHARE, THOROUGH_SHARE] = [0.7, 4];

/** Makes the frames of one history. A picture of the past is made once, however much arrives meanwhile. */
export class Framer {
  private last: { key: string; picture: Picture } | null = null;

  constructor(readonly history: History) {}

  /** Null until there are numbers. */
  async frame({ viewport, hidden, columns, cursorsS, isThorough }: FrameQuery): Promise<Frame | null> {
    const { history } = this;
    const overview = overviewOf(history);
    if (!overview) return null;
    const stretch = stretchOf(viewport, overview);
    const channels = overview.channels.map(({ id }) => id).filter((id) => !hidden.includes(id));
    const key = JSON.stringify([
      stretch,
      channels,
      columns,
      stretch.toS >= overview.toS && history.bytesRead,
    ]);
    if (key !== this.last?.key || (isThorough && this.last.picture.isCoarse)) {
      const mostSamples = history.bounds.samples * (isThorough ? THOROUGH_SHARE : QUICK_SHARE);
      const picture = await pictureOf(history, stretch, channels, { columns, mostSamples });
      this.last = { key, picture: { ...picture, isCoarse: picture.isCoarse && !isThorough } };
    }
    const atCursors: number[][] = [];
    for (const timeS of cursorsS) atCursors.push(await valuesAt(history, timeS, channels));
    return { overview, picture: this.last.picture, timings: timingsIn(history, stretch), atCursors };
  }
}
