import type { Ask } from '../../shared/capture-status';
import { InputError } from '../../shared/errors';
import type { Session } from '../../shared/session';

/** A failure that trying again would only repeat, such as a wrong password. */
export class Refusal extends InputError {}

export const BREAK_MS = 300;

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
  close(): Promise<void>;
  setLines?(lines: ControlLines): Promise<void>;
  resize?(size: TerminalSize): void;
  sendBreak?(): Promise<void>;
  /** Changes speed without closing, which would reset the board. */
  setBaudRate?(baudRate: number): Promise<void>;
  /** Where the same board is now, once this link is closed or lost. Null while it is absent. */
  findAgain?(): Promise<Partial<Session> | null>;
}
