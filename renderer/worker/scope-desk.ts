import type { ListedFile } from '../../shared/app/contract';
import { InputError } from '../../shared/common/errors';
import { baseName, type SourceFile } from '../../shared/reading/files/source-file';
import { sampleFiles } from '../../shared/reading/readers/readers';
import { detectEncoding } from '../../shared/reading/text/lines';
import { type Frame, type FrameQuery, Framer } from '../../shared/scope/frame';
import { History, type ReadPiece, type Stretch } from '../../shared/scope/history';
import { overviewOf, timingsIn } from '../../shared/scope/overview';
import { FEWEST_ROWS } from '../../shared/scope/sniff';
import { type ChannelSpectrum, spectraOf } from '../../shared/scope/spectra';
import { type CsvHeading, recordingCsv, samplesCsv } from '../../shared/scope/stretch-csv';
import type { TimeChoice } from '../../shared/scope/timing';
import { samplesIn } from '../../shared/scope/true-samples';
import { type Host, sourceOf } from './host';

/** A take's bytes on the tape, or a part of a file, such as a sheet. */
export type Stream = { id: string; choice: TimeChoice } & (
  | { start: number; length: number }
  | { file: ListedFile | File; part: number }
);

export interface Look {
  frame: Frame | null;
  /** How much of the stream has been read, 0 to 1. */
  share: number;
  /** The names of a file's parts. */
  parts: string[];
}

interface Opened {
  key: string;
  framer: Framer;
  size: number;
  parts: string[];
}

/** A long stream is shown as it is read, this often. */
const READING_MS = 200;
const HEAD_BYTES = 4096;

function piecesOf(file: SourceFile): ReadPiece {
  return async (start, end) => ({ start, bytes: await file.read(start, end), arrivals: null });
}

/** Holds the histories of the take and the file that were last on show. It works only when it is asked. */
export class ScopeDesk {
  private host!: Host;
  private readonly opened = new Map<'take' | 'file', Opened>();
  private queue: Promise<unknown> = Promise.resolve();

  attach(host: Host): void {
    this.host = host;
  }

  /** What a file's beginning shows. Null if it has no rows of numbers. */
  async survey(file: ListedFile | File): Promise<{ hasClock: boolean; hasHeader: boolean } | null> {
    const { framer, size } = await this.open({ id: '', choice: 'auto', file, part: 0 });
    const { history } = framer;
    await history.advance(size);
    const overview = overviewOf(history);
    if (!overview?.channels.some(({ id }) => history.countOf(id) >= FEWEST_ROWS)) return null;
    const hasClock = timingsIn(history, overview)[0].kind === 'device';
    return { hasClock, hasHeader: history.latest.after.naming.header !== null };
  }

  look(stream: Stream, query: FrameQuery): Promise<Look> {
    return this.inTurn(stream, async ({ framer, size, parts }) => {
      const { history } = framer;
      const length = 'length' in stream ? stream.length : size;
      for (
        const end = performance.now() + READING_MS;
        history.bytesRead < length && performance.now() < end;
      )
        await history.advance(length);
      return {
        frame: await framer.frame(query),
        share: length ? Math.min(1, history.bytesRead / length) : 1,
        parts,
      };
    });
  }

  spectra(stream: Stream, stretch: Stretch, channels: number[]): Promise<ChannelSpectrum[]> {
    return this.inTurn(stream, ({ framer: { history } }) =>
      spectraOf(history, stretch, channels, timingsIn(history, stretch)[0].kind === 'arrival'),
    );
  }

  /** For a `recording`, the first channel is the input. */
  csv(
    stream: Stream,
    stretch: Stretch,
    channels: number[],
    heading: CsvHeading,
    kind: 'samples' | 'recording',
  ): Promise<Uint8Array> {
    return this.inTurn(stream, async ({ framer: { history } }) => {
      const series = await samplesIn(history, stretch, channels);
      if (kind === 'samples') return samplesCsv(heading, series);
      return recordingCsv(heading, series, timingsIn(history, stretch)[0].kind === 'arrival');
    });
  }

  /** A history must not grow while its pages are being gone through. */
  private inTurn<Result>(stream: Stream, work: (opened: Opened) => Promise<Result>): Promise<Result> {
    const result = this.queue.then(async () => {
      const kind = 'file' in stream ? 'file' : 'take';
      const known = this.opened.get(kind);
      const opened = known?.key === keyOf(stream) ? known : await this.open(stream);
      this.opened.set(kind, opened);
      return work(opened);
    });
    this.queue = result.catch(() => {});
    return result;
  }

  private async open(stream: Stream): Promise<Opened> {
    const key = keyOf(stream);
    if (!('file' in stream))
      return {
        key,
        framer: new Framer(new History(this.tapeFrom(stream.start), stream.choice)),
        size: 0,
        parts: [],
      };
    const parts = await sampleFiles(sourceOf(stream.file, this.host));
    const file = parts.at(stream.part);
    if (!file) throw new InputError('It holds a finished response, and no samples.');
    const encoding = detectEncoding(await file.read(0, Math.min(file.size, HEAD_BYTES)));
    const framer = new Framer(new History(piecesOf(file), stream.choice, encoding));
    return { key, framer, size: file.size, parts: parts.map(({ path }) => baseName(path)) };
  }

  private tapeFrom(origin: number): ReadPiece {
    return async (start, end) => {
      const [piece, arrivals] = await Promise.all([
        this.host.readTape(origin + start, origin + end),
        this.host.readArrivals(origin + start, origin + end, origin),
      ]);
      // Bytes from further on than was asked for may be another take's.
      const bytes = piece.start === origin + start ? piece.bytes : new Uint8Array();
      return { start: piece.start - origin, bytes, arrivals };
    };
  }
}

function keyOf(stream: Stream): string {
  return JSON.stringify([stream.id, stream.choice, 'part' in stream && stream.part]);
}
