import type { BoardState } from '../board/watcher';

/** The path that stands for the simulated robot, in the port list and after `-serial`. */
export const SIMULATED_PATH = 'simulated';

export interface PortChoice {
  path: string;
  label: string;
  likelyArduino: boolean;
}

/** `released`: let go on purpose. `waiting`: lost, and being looked for. */
export type LinkState = 'closed' | 'connecting' | 'open' | 'released' | 'waiting';

/** `stopping`: s has just been sent. `unheeded`: rows keep coming after it. */
export type MotorState = 'idle' | 'running' | 'stopping' | 'unheeded';

/** The bytes that went into one log: a range of the tape, which counts all bytes since start-up. */
export interface Take {
  start: number;
  /** Null while it goes on. */
  end: number | null;
  id: number;
  name: string;
  logPath: string | null;
  firstLine: number;
  simulated: boolean;
}

/** Bytes from one take. `start` is later than asked for if those before are in neither memory nor a log. */
export interface TapePiece {
  start: number;
  bytes: Uint8Array;
  take: Take | null;
}

/** A log that cannot be written, and whose bytes wait in memory. */
export interface HeldLog {
  reason: string;
  heldBytes: number;
  lostBytes: number;
}

export interface CaptureStatus {
  state: LinkState;
  target: string;
  takes: Take[];
  logging: boolean;
  heldLog: HeldLog | null;
  bytesPerSecond: number;
  /** What to try, when nothing arrives or only garbage does. */
  hint: string | null;
  dtr: boolean;
  rts: boolean;
  /** Whether the link has a DTR line to reset the board with. */
  canReset: boolean;
  board: BoardState;
  motors: MotorState;
}

export interface CaptureEvent {
  time: number;
  /** `danger`: the motors may be running. */
  level: 'info' | 'error' | 'danger';
  text: string;
}

/** Something that the main process needs the user to decide. Capture goes on meanwhile. */
export interface Question {
  title: string;
  text: string;
  /** Buttons to choose from, the safe one first; or a line to type. */
  answers: string[] | 'text' | 'secret';
  /** The answers that a script may pipe in, as it would to PuTTY's tools. */
  piped?: { y: string; n: string };
}

/** Resolves to the chosen button or typed line, or null if the user declines. */
export type Ask = (question: Question) => Promise<string | null>;
