import * as z from 'zod';
import { COURSE } from '../common/course';
import { CHARACTER_SETS } from './character-set';

const text = z.string().max(4096);
const colour = z.string().regex(/^(#[0-9a-f]{6})?$/i);

/** How to reach a board and show what it says. It can be saved under a name, as in PuTTY. */
export const sessionSchema = z.object({
  protocol: z.enum(['serial', 'raw', 'telnet', 'ssh']),
  host: z.string().regex(/^[\w.:%-]{0,255}$/),
  /** 0 for the protocol's usual one. */
  port: z.int().min(0).max(65_535),
  user: text,
  addressFamily: z.enum(['any', 'ipv4', 'ipv6']),
  keepaliveS: z.int().min(0).max(86_400),
  /** Over Telnet, set the bridge's serial port to the settings below (RFC 2217). */
  setBridgePort: z.boolean(),
  keyFile: text,
  useAgent: z.boolean(),
  /** Fingerprints, one of which the host must have. Empty to go by known_hosts. */
  hostKeys: text,
  /** The `host[:port]` that the host's key is filed under, if not its own. */
  hostKeyName: text,
  compression: z.boolean(),
  remoteCommand: text,
  noShell: z.boolean(),
  /** As `parseForwards` reads them. */
  forwards: text,
  forwardAgent: z.boolean(),
  forwardX11: z.boolean(),
  /** Empty for the one in DISPLAY. */
  x11Display: text,
  /** With `auto`, a shell gets a terminal and a command does not. */
  remoteTerminal: z.enum(['auto', 'always', 'never']),
  /** Empty for an xterm. */
  terminalType: text,
  /** As `parseEnvironment` reads it. */
  environment: text,
  /** `ssh` is a jump host. The text of a `command` is no part of a session. */
  proxyKind: z.enum(['none', 'ssh', 'socks5', 'socks4', 'http', 'command']),
  /** `[user@]host[:port]`. A jump host may also be a saved session, and several are joined by commas. */
  proxyAddress: text,
  /** Hosts that are reached directly, as `*.lab, 10.*`. */
  proxyExcept: text,

  path: text,
  baudRate: z.int().min(1).max(100_000_000),
  dataBits: z.literal([5, 6, 7, 8]),
  stopBits: z.literal([1, 1.5, 2]),
  parity: z.enum(['none', 'odd', 'even', 'mark', 'space']),
  flowControl: z.enum(['none', 'xon-xoff', 'rts-cts', 'dsr-dtr']),
  reconnect: z.boolean(),
  releaseInBackground: z.boolean(),
  stopOnLowBattery: z.boolean(),

  logMode: z.enum(['all', 'printable', 'off']),
  /** Empty for `bodeterm` in the user's documents. */
  logFolder: text,
  /** Empty for the next free one of run1.log, run2.log, ... */
  logName: text,
  logClash: z.enum(['ask', 'append', 'overwrite']),
  logHeader: z.boolean(),

  localEcho: z.boolean(),
  lineEditing: z.boolean(),
  enterSends: z.enum(['cr', 'lf', 'crlf']),
  backspaceSends: z.enum(['del', 'bs']),
  lfImpliesCr: z.boolean(),
  crImpliesLf: z.boolean(),
  autoWrap: z.boolean(),
  answerback: z.string().max(200),
  characterSet: z.enum(CHARACTER_SETS),
  bell: z.enum(['off', 'sound', 'flash']),
  copyOnSelect: z.boolean(),
  rightClickPastes: z.boolean(),
  warnOnClose: z.boolean(),

  scrollback: z.int().min(0).max(1_000_000),
  fontFamily: z.string().regex(/^[^;{}<>\\]{0,200}$/),
  fontSize: z.number().min(6).max(72),
  cursor: z.enum(['block', 'underline', 'bar']),
  cursorBlinks: z.boolean(),
  /** Empty colours follow the system's light or dark theme. */
  foreground: colour,
  background: colour,
  timestamps: z.boolean(),
  hexView: z.boolean(),
  foldRows: z.boolean(),

  simulationSpeed: z.number().min(0.1).max(200),
  simulationBattery: z.enum(['full', 'tired']),
  simulationOrder: z.enum(['up', 'down']),
});

export type Session = z.infer<typeof sessionSchema>;

export const DEFAULT_SESSION: Session = {
  protocol: 'serial',
  host: '',
  port: 0,
  user: '',
  addressFamily: 'any',
  keepaliveS: 15,
  setBridgePort: true,
  keyFile: '',
  useAgent: true,
  hostKeys: '',
  hostKeyName: '',
  compression: false,
  remoteCommand: '',
  noShell: false,
  forwards: '',
  forwardAgent: false,
  forwardX11: false,
  x11Display: '',
  remoteTerminal: 'auto',
  terminalType: '',
  environment: '',
  proxyKind: 'none',
  proxyAddress: '',
  proxyExcept: '',
  path: '',
  baudRate: COURSE.baudRate,
  dataBits: 8,
  stopBits: 1,
  parity: 'none',
  flowControl: 'none',
  reconnect: true,
  releaseInBackground: false,
  stopOnLowBattery: false,
  logMode: 'all',
  logFolder: '',
  logName: '',
  logClash: 'ask',
  logHeader: true,
  localEcho: false,
  lineEditing: false,
  enterSends: 'cr',
  backspaceSends: 'del',
  lfImpliesCr: false,
  crImpliesLf: false,
  autoWrap: true,
  answerback: '',
  characterSet: 'utf-8',
  bell: 'flash',
  copyOnSelect: true,
  rightClickPastes: true,
  warnOnClose: true,
  scrollback: 10_000,
  fontFamily: '',
  fontSize: 13,
  cursor: 'block',
  cursorBlinks: false,
  foreground: '',
  background: '',
  timestamps: false,
  hexView: false,
  foldRows: true,
  simulationSpeed: 20,
  simulationBattery: 'full',
  simulationOrder: 'up',
};
