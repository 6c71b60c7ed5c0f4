import { basename, dirname, join } from 'node:path';
import { utf8 } from '../../shared/common/text';
import { isSimulated } from '../../shared/link/address';
import type { Ask, HeldLog, Take, TapePiece } from '../../shared/link/capture-status';
import type { Session } from '../../shared/link/session';
import { stemOf } from '../../shared/reading/files/source-file';
import { logHeader } from '../../shared/writing/log-header';
import { blocking, inBackground } from '../files/disk-work';
import { endsWithin } from '../links/deadline';
import { askAboutClash, bytesAt } from './log-clash';
import { LogFile, SLOW_MS } from './log-file';
import { logPathFor, nextRunPathIn } from './log-name';
import type { OpenMode } from './open-log';
import { printableFilter } from './printable-filter';
import { recoverSpareCopies } from './spare-copy';
import { Tape } from './tape';

export interface RecorderHost {
  defaultLogFolder: string;
  ask: Ask;
  report(level: 'info' | 'error', text: string): void;
}

interface LoggedTake {
  take: Take;
  log: LogFile | null;
  /** Null when the log gets every byte. */
  filter: ((bytes: Uint8Array) => Uint8Array) | null;
  logging: boolean;
  /** Resolves once the log is open, has failed, or waits for the user. */
  begun: Promise<void>;
}

/** How long a slow drive may hold up the next log, or keep a run from being shown for want of its name. */
const PATIENCE_MS = 3000;

/** It blocks, so it is for before a port is opened. */
export function holdsData(path: string): boolean {
  return blocking(bytesAt(path)) > 0;
}

/** Puts every byte into the current log and onto the tape, and reads them back for whoever is behind. */
export class Recorder {
  readonly tape = new Tape();
  private readonly entries: LoggedTake[] = [];
  private current: LoggedTake | null = null;
  private readonly recovery: Promise<void>;

  constructor(private readonly host: RecorderHost) {
    this.recovery = recoverSpareCopies((text) => host.report('info', text));
  }

  /** A take's name and path follow its log, which is numbered only as it opens. */
  get takes(): Take[] {
    return this.entries.map(({ take }) => take);
  }

  get recording(): boolean {
    return this.current !== null;
  }

  get logging(): boolean {
    return this.current?.logging ?? false;
  }

  /** The first log that needs the user's help. */
  get troubledLog(): LogFile | null {
    const troubled = this.entries.find(({ log, logging }) => log?.holding && (logging || log.hasUnsaved));
    return troubled?.log ?? null;
  }

  get heldLog(): HeldLog | null {
    return this.troubledLog?.holding ?? null;
  }

  /** Ends any current take and begins another. It returns at once; bytes wait while a question is open. */
  begin(session: Session): void {
    this.end();
    const id = this.entries.length + 1;
    const logging = session.logMode !== 'off';
    const header = utf8(logging && session.logHeader ? logHeader(new Date(), isSimulated(session)) : '');
    const onNews = (text: string): void => this.host.report('info', text);
    const log = logging ? new LogFile(logPathFor(session, this.host.defaultLogFolder), header, onNews) : null;
    const take: Take = {
      id,
      get name() {
        return log ? stemOf(basename(log.path)) : `unlogged${id}`;
      },
      start: this.tape.length,
      end: null,
      get logPath() {
        return log?.path ?? null;
      },
      firstLine: header.length ? 2 : 1,
      simulated: isSimulated(session),
    };
    const filter = session.logMode === 'printable' ? printableFilter() : null;
    const begun = log ? this.beginLog(log, session) : Promise.resolve();
    this.current = { take, log, logging, filter, begun };
    this.entries.push(this.current);
  }

  private async beginLog(log: LogFile, { logName, logClash }: Session): Promise<void> {
    const open = async (mode: OpenMode): Promise<void> => {
      await log.open(mode);
      if (!log.holding) this.host.report('info', `Logging to ${log.path}`);
    };
    // The last log may have the same name, and must let go of it first.
    await endsWithin(PATIENCE_MS, this.settled());
    if (!logName) {
      // A log that cannot be opened needs a name too.
      const folder = dirname(log.path);
      log.path = await inBackground(nextRunPathIn(folder)).catch(() => join(folder, 'run1.log'));
      return open('numbered');
    }
    if (logClash !== 'ask') return open(logClash);
    if ((await inBackground(bytesAt(log.path))) === 0) return open('append');
    log.decline(`${log.path} exists, and is not written to yet.`);
    void askAboutClash(log.path, this.host.ask).then((mode) =>
      mode ? open(mode) : log.decline(`${log.path} exists, and was left as it is.`),
    );
  }

  append(bytes: Uint8Array): void {
    const { current } = this;
    if (current?.logging) current.log?.write(current.filter?.(bytes) ?? bytes);
    this.tape.append(bytes);
  }

  stopLogging(): void {
    if (!this.current?.logging) return;
    this.current.logging = false;
    void this.current.log?.finish();
  }

  end(): void {
    this.stopLogging();
    if (this.current) this.current.take.end = this.tape.length;
    this.current = null;
  }

  /** Resolves once every log has all that it can be given. A process must wait for this before it ends. */
  async settled(): Promise<void> {
    await Promise.all([
      this.recovery,
      ...this.entries.map(({ begun, log }) => begun.then(() => log?.settled())),
    ]);
  }

  /** Some bytes from `start` on. If those are in neither memory nor a log, the next ones that are. */
  async read(start: number, wantedEnd: number): Promise<TapePiece> {
    const entry = this.entries.findLast(({ take }) => take.start <= start);
    if (!entry) return { start, bytes: new Uint8Array(), take: null };
    const { take, log, filter } = entry;
    const end = Math.min(wantedEnd, take.end ?? this.tape.length);
    // Nothing is shown before it is in the log, unless the drive is slow.
    await endsWithin(PATIENCE_MS, entry.begun);
    if (log) await endsWithin(SLOW_MS, log.settled());
    const { oldest } = this.tape;
    if (start >= oldest) return { start, bytes: this.tape.read(start, end), take };
    const bytes = filter ? undefined : await log?.read(start - take.start, end - take.start);
    if (bytes?.length) return { start, bytes, take };
    const next = Math.min(oldest, take.end ?? oldest);
    return this.read(next, next + wantedEnd - start);
  }
}
