import { EventEmitter } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../../shared/common/errors';
import type { Ask, CaptureEvent, CaptureStatus, LinkState } from '../../shared/link/capture-status';
import type { Session } from '../../shared/link/session';
import type { ControlLines, Link, TerminalSize } from '../links/link';
import { BoardControl } from './board-control';
import { Connection } from './connection';
import { LineHealth } from './line-health';
import { Recorder } from './recorder';

interface CaptureEvents {
  /** Fired after the bytes are in the log. */
  data: [Uint8Array];
  status: [];
  event: [CaptureEvent];
}

const RESET_PULSE_MS = 100;
const EVENTS_KEPT = 1000;
const IDLE_AFTER_MS = 1000;
const FRAMING = ['dataBits', 'stopBits', 'parity', 'flowControl'] as const;

/** A connection, its logs and what the board is doing. The window and `record` each run one. */
export class Capture extends EventEmitter<CaptureEvents> {
  readonly connection: Connection;
  readonly recorder: Recorder;
  readonly board: BoardControl;
  readonly events: CaptureEvent[] = [];
  private readonly health = new LineHealth(() => this.emit('status'));
  private lines: ControlLines = { dtr: true, rts: true };
  private size: TerminalSize = { columns: 80, rows: 24 };
  private lastKeyAt = 0;

  constructor(
    public session: Session,
    defaultLogFolder: string,
    ask: Ask,
  ) {
    super();
    const report = (level: CaptureEvent['level'], text: string): void => this.report(level, text);
    this.recorder = new Recorder({ defaultLogFolder, ask, report });
    this.board = new BoardControl({
      session: () => this.session,
      link: () => this.connection.link,
      onChange: () => this.emit('status'),
      report,
      ask,
    });
    this.connection = new Connection({
      session: () => this.session,
      onData: (bytes) => this.onData(bytes),
      onState: (state) => this.onState(state),
      beforeLeaving: () => this.board.beforeLeaving(),
      report,
      ask,
    });
  }

  get status(): CaptureStatus {
    return {
      state: this.connection.state,
      target: this.connection.label,
      takes: this.recorder.takes,
      logging: this.recorder.logging,
      heldLog: this.recorder.heldLog,
      bytesPerSecond: this.health.bytesPerSecond,
      hint: this.health.hint,
      ...this.lines,
      canReset: !!this.connection.link?.setLines,
      board: this.board.watcher.state,
      motors: this.board.motors.state,
    };
  }

  /** Whether letting go of the port now could not cut into a sweep. */
  get boardIsIdle(): boolean {
    return (
      this.board.motors.state === 'idle' &&
      Date.now() - Math.max(this.health.lastByteAt, this.lastKeyAt) > IDLE_AFTER_MS
    );
  }

  report(level: CaptureEvent['level'], text: string): void {
    const event = { time: Date.now(), level, text };
    if (this.events.push(event) > EVENTS_KEPT) this.events.shift();
    this.emit('event', event);
    this.emit('status');
  }

  send(bytes: Uint8Array): void {
    this.lastKeyAt = Date.now();
    this.board.send(bytes);
  }

  resize(size: TerminalSize): void {
    this.size = size;
    this.connection.link?.resize?.(size);
  }

  /** Applies new settings to the open link. If it refuses them, the old ones stay and this throws. */
  async configure(session: Session): Promise<void> {
    const before = this.session;
    const { link } = this.connection;
    this.session = session;
    try {
      if (link?.setBaudRate && FRAMING.some((key) => session[key] !== before[key]))
        await this.connection.reopen();
      else if (link?.setBaudRate && session.baudRate !== before.baudRate) {
        await link.setBaudRate(session.baudRate);
        this.health.restart(false);
      }
    } catch (error) {
      this.session = before;
      this.connection.resume();
      throw error;
    }
    if (this.recorder.recording && session.logMode !== before.logMode) {
      if (session.logMode === 'off') this.stopLogging();
      else this.beginLog();
    }
    this.emit('status');
  }

  /** Begins a new log, and with it a new run, without touching the link. */
  beginLog(): void {
    const { logMode } = this.session;
    this.recorder.begin({ ...this.session, logMode: logMode === 'off' ? 'all' : logMode });
    this.emit('status');
  }

  stopLogging(): void {
    this.recorder.stopLogging();
    this.report('info', 'Logging stopped.');
  }

  async setLines(change: Partial<ControlLines>): Promise<void> {
    try {
      const lines = { ...this.lines, ...change };
      await this.ability('setLines', 'set DTR or RTS')(lines);
      this.lines = lines;
    } finally {
      this.emit('status');
    }
  }

  async resetBoard(): Promise<void> {
    await this.setLines({ dtr: false });
    await sleep(RESET_PULSE_MS);
    await this.setLines({ dtr: true });
    this.board.afterReset();
    this.report('info', 'Reset the board with a pulse on DTR.');
  }

  async sendBreak(): Promise<void> {
    await this.ability('sendBreak', 'send a break')();
    this.report('info', 'Sent a break.');
  }

  private ability<Name extends 'setLines' | 'sendBreak'>(name: Name, what: string): NonNullable<Link[Name]> {
    const { link } = this.connection;
    const ability = link?.[name];
    if (!ability) throw new InputError(link ? `${link.label} cannot ${what}.` : `Connect first, to ${what}.`);
    return ability;
  }

  private onState(state: LinkState): void {
    this.board.onLinkState(state);
    if (state === 'open') {
      if (!this.recorder.recording) this.recorder.begin(this.session);
      this.lines = { dtr: true, rts: true };
      this.resize(this.size);
      const heardAny = this.recorder.tape.length > (this.recorder.takes.at(-1)?.start ?? 0);
      this.health.restart(!heardAny && !this.session.noShell);
    } else this.health.stop();
    if (state === 'closed') this.recorder.end();
    this.emit('status');
  }

  private onData(bytes: Uint8Array): void {
    if (this.connection.state === 'closed') return;
    // A link can speak before it has finished opening.
    if (!this.recorder.recording) this.recorder.begin(this.session);
    this.recorder.append(bytes);
    this.health.push(bytes);
    this.board.watcher.push(bytes);
    this.emit('data', bytes);
  }
}
