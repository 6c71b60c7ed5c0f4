import type { Ask } from '../../shared/link/capture-status';
import type { Session } from '../../shared/link/session';

export const BREAK_MS = 300;
/** The longest that closing waits for written bytes to leave. */
export const DRAIN_MS = 1500;

export function unsentWarning(label: string): string {
  return `The last bytes typed could not be sent to ${label}. If they were to stop a motor, switch it off.`;
}

export interface TerminalSize {
  columns: number;
  rows: number;
}

export interface LinkEvents {
  onData(bytes: Uint8Array): void;
  /** The link ended by itself; `lost` unless the far end meant it to. Called once, and not after `close`. */
  onEnd(reason: string, lost: boolean): void;
  onWarning(text: string): void;
  ask: Ask;
}

export interface ControlLines {
  dtr: boolean;
  rts: boolean;
}

/** An open way to a board. The optional members are missing where a kind of link cannot do that. */
export interface Link {
  readonly label: string;
  write(bytes: Uint8Array): void;
  /** First waits, up to `DRAIN_MS`, until what was written has left, and warns if it has not. Data still arrive meanwhile. */
  close(): Promise<void>;
  /** Tells the far end that nothing more will be written. */
  endInput?(): void;
  setLines?(lines: ControlLines): Promise<void>;
  resize?(size: TerminalSize): void;
  sendBreak?(): Promise<void>;
  /** Changes speed without closing, which would reset most boards. A Nano Every resets even so. */
  setBaudRate?(baudRate: number): Promise<void>;
  /** Where the same board is now, once this link is closed or lost. Null while it is absent. */
  findAgain?(): Promise<Partial<Session> | null>;
}
