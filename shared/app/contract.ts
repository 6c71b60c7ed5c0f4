import * as z from 'zod';
import type { CaptureEvent, CaptureStatus, PortChoice, Question, TapePiece } from '../link/capture-status';
import { type Session, sessionSchema } from '../link/session';
import type { Arrivals } from '../scope/arrivals';
import type { Manual } from './manual';
import {
  analysisSchema,
  reportSchema,
  type Settings,
  scopeSchema,
  viewSchema,
  workspaceSchema,
} from './settings';

const bytes = z.instanceof(Uint8Array) as z.ZodType<Uint8Array>;
const offset = z.int().min(0);
const path = z.string().min(1).max(4096);
const name = z.string().min(1).max(200);
const none = z.tuple([]);
const plan = z.object({
  lowHz: z.number(),
  highHz: z.number(),
  count: z.int(),
  pace: z.enum(['ratio', 'linear']),
  order: z.enum(['up', 'down']),
  amplitude: z.int(),
  waitS: z.number(),
  cycles: z.int(),
});
const swing = { level: z.int(), peak: z.int() };
const law = z.object({
  kp: z.number(),
  ki: z.number(),
  kd: z.number(),
  filter: z.number(),
  friction: z.number(),
});
const closedLoop = { output: z.int(), move: z.int(), within: z.int(), law };
const experiment = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('jump'), ...swing }),
  z.object({ kind: z.literal('multi'), ...swing }),
  z.object({ kind: z.literal('tone'), ...swing, frequencyHz: z.number(), cycles: z.int() }),
  z.object({ kind: z.literal('try'), ...closedLoop, ticks: z.int() }),
  z.object({ kind: z.literal('loop'), ...closedLoop, rate: z.int(), peak: z.int(), pace: z.int() }),
]);
const focus = z.enum(['terminal', 'text-field', 'elsewhere']);
export type Focus = z.infer<typeof focus>;
const exportFile = z.object({ path, bytes });

/** All that the window may ask of the main process, with the arguments that each request must have. */
export const REQUESTS = {
  startUp: none,
  listPorts: none,
  connect: none,
  disconnect: none,
  toggleRelease: none,
  send: z.tuple([bytes]),
  /** The board's own sweep, another plan, or one trial at a frequency. */
  startMotors: z.tuple([z.union([z.null(), plan, z.number().positive()])]),
  /** It ends when the board has. The number is that of a series that it is part of. */
  measure: z.tuple([z.union([z.literal('quick'), experiment]), z.int().optional()]),
  /** Until its end or a stop, the motors count as running. */
  beginSeries: none,
  endSeries: z.tuple([z.int()]),
  /** Asks a board whose banner was missed for its rig and plan. */
  identifyBoard: none,
  stopMotors: none,
  setPlan: z.tuple([plan]),
  resetBoard: none,
  mayPaste: z.tuple([z.string()]),
  resize: z.tuple([z.object({ columns: z.int().min(1).max(9999), rows: z.int().min(1).max(9999) })]),
  reportFocus: z.tuple([focus, z.number()]),
  tapeLength: none,
  readTape: z.tuple([offset, offset]),
  /** When those bytes came, with their offsets counted from the third. */
  readArrivals: z.tuple([offset, offset, offset]),
  /** Shows a log, or something that was saved, in its folder. */
  reveal: z.tuple([path]),
  rescueLog: z.tuple([z.enum(['retry', 'elsewhere'])]),
  eventLog: none,
  answer: z.tuple([offset, z.string().max(4096).nullable()]),

  changeSession: z.tuple([sessionSchema.partial()]),
  loadSession: z.tuple([name.nullable()]),
  saveSession: z.tuple([name]),
  deleteSession: z.tuple([name]),
  importPutty: z.tuple([z.enum(['this-computer', 'file'])]),
  changeAnalysis: z.tuple([analysisSchema.partial()]),
  changeView: z.tuple([viewSchema.partial()]),
  changeScope: z.tuple([scopeSchema.partial()]),
  changeReport: z.tuple([reportSchema.partial()]),

  keepWorkspace: z.tuple([workspaceSchema]),

  readClipboard: none,
  copyImage: z.tuple([bytes]),
  plotlySource: none,
  writeClipboard: z.tuple([z.string()]),
  /** Turns a report's HTML into a PDF. */
  printPdf: z.tuple([bytes]),
  manual: none,
  openOutsideLink: z.tuple([path]),

  openServer: z.tuple([name]),
  closeServer: none,
  browseServer: z.tuple([path]),
  fetchFromServer: z.tuple([path]),
  beginServerExport: z.tuple([name]),
  sendServerExport: none,

  choosePaths: z.tuple([z.enum(['files', 'folder'])]),
  listFiles: z.tuple([z.array(path).max(10_000)]),
  readFile: z.tuple([path, offset, offset]),
  saveFile: z.tuple([exportFile]),
  beginExport: z.tuple([name]),
  writeExport: z.tuple([path, z.array(exportFile)]),
};

export interface Config {
  settings: Settings;
  session: Session;
  /** The saved session that was loaded, if any. */
  sessionName: string | null;
}

export interface ListedFile {
  path: string;
  size: number;
  incidental?: boolean;
  tooDeep?: boolean;
}

export interface ServerListing {
  folder: string;
  entries: { name: string; isFolder: boolean; size: number }[];
}

export type PendingQuestion = Question & { id: number };

interface Replies {
  startUp: {
    config: Config;
    status: CaptureStatus;
    tapeLength: number;
    questions: PendingQuestion[];
    /** Errors from before the window was there to show them. */
    errors: string[];
    paths: string[];
  };
  listPorts: PortChoice[];
  mayPaste: boolean;
  /** False if the user thought better of it. */
  startMotors: boolean;
  /** Whether it ran to its end. */
  measure: boolean;
  /** Null if the user thought better of it. */
  beginSeries: number | null;
  tapeLength: number;
  readTape: TapePiece;
  readArrivals: Arrivals;
  eventLog: CaptureEvent[];
  /** A line about each session found. */
  importPutty: string[];
  readClipboard: string;
  plotlySource: string;
  printPdf: Uint8Array;
  manual: Manual;
  openServer: ServerListing;
  browseServer: ServerListing;
  fetchFromServer: string[];
  /** A temporary folder for `writeExport`. */
  beginServerExport: string;
  /** Where that folder went. */
  sendServerExport: string;
  choosePaths: string[];
  listFiles: ListedFile[];
  readFile: Uint8Array;
  /** Where it was saved, or null if the user cancelled. */
  saveFile: string | null;
  /** A new, empty folder that `writeExport` may write into, or null if the user cancelled. */
  beginExport: string | null;
}

export type RequestName = keyof typeof REQUESTS;
export type ArgumentsOf<Name extends RequestName> = z.infer<(typeof REQUESTS)[Name]>;
// biome-ignore lint/suspicious/noConfusingVoidType: this is a return type
export type ReplyOf<Name extends RequestName> = Name extends keyof Replies ? Replies[Name] : void;

/** What a menu can tell the window to do. */
export type WindowCommand =
  | 'open-files'
  | 'open-folder'
  | 'server'
  | 'export'
  | 'export-all'
  | 'toggle-connection'
  | 'settings'
  | 'sessions'
  | 'event-log'
  | 'copy'
  | 'copy-all'
  | 'paste'
  | 'find'
  | 'clear-scrollback'
  | 'reset-terminal'
  | 'next-pane'
  | 'toggle-terminal'
  | 'show-bode'
  | 'show-scope'
  | 'show-trial'
  | 'show-table'
  | 'show-battery'
  | 'show-model'
  | 'show-design'
  | 'report'
  | 'help'
  | 'keys'
  | 'example';

/** All that the main process may tell the window. */
export interface Events {
  config: Config;
  status: CaptureStatus;
  tapeLength: number;
  questions: PendingQuestion[];
  notice: CaptureEvent;
  command: WindowCommand;
  open: string[];
  /** A key went to the board without passing through the page. */
  typed: null;
  /** How much of the file in transfer is done, 0 to 1. */
  transferShare: number;
}

export type Outcome = { reply: unknown } | { error: string };

/** What the preload script gives the page. `Dropped` is the DOM's File, which this folder cannot name. */
export interface Bridge<Dropped> {
  request(name: RequestName, args: unknown[]): Promise<Outcome>;
  listen(listener: (name: keyof Events, payload: unknown) => void): void;
  /** The paths of dropped files, which the page may then read. Empty for files that are not on disk. */
  pathsOf(files: Dropped[]): Promise<string[]>;
}
