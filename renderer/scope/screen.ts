import { batch, computed, signal } from '@preact/signals';
import type { Frame, FrameQuery } from '../../shared/scope/frame';
import type { Stretch } from '../../shared/scope/history';
import type { ChannelSpectrum } from '../../shared/scope/spectra';
import type { PickedTime } from '../../shared/scope/timing';
import { heldAt, stretchOf, type Viewport, zoomed } from '../../shared/scope/viewport';
import { tapeLength } from '../state/app';
import type { Stream } from '../worker/scope-desk';
import { answeredTime, type Source, sources } from './sources';

const LIVE_SPAN_S = 10;
const ALL: Viewport = { spanS: null, endS: null };

/** What the user has set for one source, and what was last seen of it. It outlasts a change of tab. */
export class Screen {
  readonly viewport = signal(ALL);
  readonly hidden = signal<number[]>([]);
  readonly cursorsS = signal<number[]>([]);
  readonly choice = signal<PickedTime>('auto');
  readonly part = signal(0);
  readonly showsSpectrum = signal(false);
  readonly columns = signal(600);

  readonly frame = signal<Frame | null>(null);
  /** The same, no more often than figures can be read. */
  readonly calmFrame = signal<Frame | null>(null);
  /** Text says why there are none. */
  readonly spectra = signal<ChannelSpectrum[] | string | null>(null);
  readonly share = signal(0);
  readonly parts = signal<string[]>([]);
  readonly fault = signal<string | null>(null);

  readonly source = computed(() => sources.value.find(({ id }) => id === this.first.id) ?? this.first);
  readonly isLive = computed(() => 'take' in this.source.value && this.source.value.take.end === null);
  readonly isFollowing = computed(() => this.isLive.value && this.viewport.value.endS === null);

  constructor(private readonly first: Source) {
    this.startAfresh();
  }

  get stream(): Stream {
    const [source, choice] = [this.source.value, this.choice.value];
    if ('file' in source) {
      const { id, file, question } = source;
      return { id, choice: choice === 'auto' ? answeredTime(question) : choice, file, part: this.part.value };
    }
    const { start, end } = source.take;
    return { id: source.id, choice, start, length: Math.max(0, (end ?? tapeLength.peek()) - start) };
  }

  get query(): FrameQuery {
    const { viewport, hidden, columns, cursorsS } = this;
    return {
      viewport: viewport.value,
      hidden: hidden.value,
      columns: columns.value,
      cursorsS: cursorsS.value,
      isThorough: false,
    };
  }

  get isSimulated(): boolean {
    const source = this.source.value;
    return ('take' in source && source.take.simulated) || !!this.calmFrame.value?.overview.simulated;
  }

  /** What is in view, or is about to be. */
  get stretch(): Stretch {
    return stretchOf(this.viewport.value, this.whole);
  }

  /** What is exported or analysed: between the cursors, or else what is in view. */
  get selection(): Stretch {
    const cursorsS = this.cursorsS.value;
    return cursorsS.length > 0 ? { fromS: Math.min(...cursorsS), toS: Math.max(...cursorsS) } : this.stretch;
  }

  private get whole(): Stretch {
    return this.frame.peek()?.overview ?? { fromS: 0, toS: 1 };
  }

  /** Times and channels mean something else after this. */
  readAnew(change: { choice?: PickedTime; part?: number }): void {
    batch(() => {
      this.choice.value = change.choice ?? this.choice.value;
      this.part.value = change.part ?? this.part.value;
      this.startAfresh();
    });
  }

  pause(): void {
    if (!this.isFollowing.value) return;
    const { fromS, toS } = this.stretch;
    const endS = Math.min(toS, this.whole.toS);
    this.viewport.value = heldAt({ fromS, toS: endS > fromS ? endS : toS });
  }

  resume(): void {
    batch(() => {
      this.cursorsS.value = [];
      this.viewport.value = { spanS: this.viewport.value.spanS, endS: null };
    });
  }

  showAll(): void {
    const isHeld = this.isLive.value && this.cursorsS.value.length > 0;
    this.viewport.value = isHeld ? heldAt(stretchOf(ALL, this.whole)) : ALL;
  }

  /** Without a place to zoom about, a view that follows goes on following. */
  zoom(factor: number, share?: number): void {
    const next = zoomed(this.stretch, this.whole, factor, share ?? 0.5);
    this.viewport.value = share === undefined && this.isFollowing.value ? { ...next, endS: null } : next;
  }

  /** By a share of the width. */
  pan(share: number): void {
    const { fromS, toS } = this.stretch;
    this.viewport.value = { spanS: toS - fromS, endS: toS + share * (toS - fromS) };
  }

  /** The time at a share of the width. */
  timeAt(share: number): number {
    const { fromS, toS } = this.stretch;
    return fromS + Math.max(0, Math.min(1, share)) * (toS - fromS);
  }

  toggleCursors(): void {
    this.pause();
    this.cursorsS.value = this.cursorsS.value.length > 0 ? [] : [this.timeAt(1 / 3), this.timeAt(2 / 3)];
  }

  private startAfresh(): void {
    this.viewport.value = this.isLive.peek() ? { spanS: LIVE_SPAN_S, endS: null } : ALL;
    this.cursorsS.value = [];
    this.hidden.value = [];
  }
}

const screens = new Map<string, Screen>();

export function screenOf(source: Source): Screen {
  for (const id of screens.keys()) if (!sources.peek().some((open) => open.id === id)) screens.delete(id);
  const screen = screens.get(source.id) ?? new Screen(source);
  screens.set(source.id, screen);
  return screen;
}
