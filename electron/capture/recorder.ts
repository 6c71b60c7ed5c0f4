import { statSync } from 'node:fs';
import { basename } from 'node:path';
import { isSimulated } from '../../shared/address';
import type { Ask, HeldLog, Take, TapePiece } from '../../shared/capture-status';
import { logHeader } from '../../shared/formats/log-header';
import type { Session } from '../../shared/session';
import { stemOf } from '../../shared/sources/source-file';
import { formatBytes, utf8 } from '../../shared/text';
import { LogFile, type OpenMode } from './log-file';
import { logPathFor } from './log-name';
import { printableFilter } from './printable-filter';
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
}

export function holdsData(path: string): boolean {
  try {
    const stats = statSync(path);
    return stats.isFile() && stats.size > 0;
  } catch {
    return false;
  }
}

/** Puts every byte into the current log and onto the tape, and reads them back for whoever is behind. */
export class Recorder {
  readonly tape = new Tape();
  private readonly entries: LoggedTake[] = [];
  private current: LoggedTake | null = null;

  constructor(private readonly host: RecorderHost) {}

  get takes(): Take[] {
    return this.entries.map(({ take, log }) => ({ ...take, logPath: log?.path ?? null }));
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
    const onFault = (reason: string): void => this.host.report('info', reason);
    const log = logging
      ? new LogFile(logPathFor(session, this.host.defaultLogFolder), header, onFault)
      : null;
    const name = log ? stemOf(basename(log.path)) : `unlogged${id}`;
    const take = {
      id,
      name,
      start: this.tape.length,
      end: null,
      logPath: null,
      firstLine: header.length ? 2 : 1,
      simulated: isSimulated(session),
    };
    this.current = { take, log, logging, filter: session.logMode === 'printable' ? printableFilter() : null };
    this.entries.push(this.current);
    if (log) void this.openLog(log, session);
  }

  private async openLog(log: LogFile, session: Session): Promise<void> {
    let mode: OpenMode | undefined = session.logName ? 'append' : 'new';
    if (session.logName && holdsData(log.path)) {
      mode = session.logClash === 'ask' ? await this.askAboutClash(log) : session.logClash;
    }
    if (mode) log.open(mode);
    else log.decline(`${log.path} exists, and was left as it is.`);
    if (!log.holding) this.host.report('info', `Logging to ${log.path}`);
  }

  private async askAboutClash(log: LogFile): Promise<OpenMode | undefined> {
    const answer = await this.host.ask({
      title: 'The log file exists',
      text: `${log.path} already holds ${formatBytes(statSync(log.path).size)}. What arrives meanwhile is kept.`,
      answers: ['Append', 'Overwrite'],
    });
    return answer === 'Append' ? 'append' : answer === 'Overwrite' ? 'overwrite' : undefined;
  }

  append(bytes: Uint8Array): void {
    const { current } = this;
    if (current?.logging) current.log?.write(current.filter?.(bytes) ?? bytes);
    this.tape.append(bytes);
  }

  stopLogging(): void {
    if (!this.current?.logging) return;
    this.current.logging = false;
    this.current.log?.finish();
  }

  end(): void {
    this.stopLogging();
    if (this.current) this.current.take.end = this.tape.length;
    this.current = null;
  }

  /** Some bytes from `start` on. If those are in neither memory nor a log, the next ones that are. */
  read(start: number, wantedEnd: number): TapePiece {
    const entry = this.entries.findLast(({ take }) => take.start <= start);
    if (!entry) return { start, bytes: new Uint8Array(), take: null };
    const { take, log, filter } = entry;
    const end = Math.min(wantedEnd, take.end ?? wantedEnd);
    const { oldest } = this.tape;
    if (start >= oldest) return { start, bytes: this.tape.read(start, end), take };
    const bytes = filter ? undefined : log?.read(start - take.start, end - take.start);
    if (bytes?.length) return { start, bytes, take };
    const next = Math.min(oldest, take.end ?? oldest);
    return this.read(next, next + wantedEnd - start);
  }
}
