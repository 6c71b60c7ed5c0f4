import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError, messageOf } from '../../shared/common/errors';
import { printable } from '../../shared/common/text';
import { parseHost } from '../../shared/link/address';
import { parseForwards } from '../../shared/link/forward-spec';
import type { Session } from '../../shared/link/session';
import { describeFault } from '../files/fault';
import { UsageError } from './output';
import { parseSercfg } from './sercfg';

/** What PuTTY-style flags ask for. */
export interface SessionFlags {
  load?: string;
  changes: Partial<Session>;
  /** Never ask anything. */
  batch: boolean;
  /** PSFTP's -b, -be and -bc. */
  script?: string;
  keepGoing?: boolean;
  echoScript?: boolean;
  /** The words that are none of these flags, in order. */
  rest: string[];
}

/** What a flag does. `value` takes the next word. */
type Flag = (flags: SessionFlags, value: () => string) => void;

const sets =
  (change: Partial<Session>): Flag =>
  ({ changes }) =>
    Object.assign(changes, change);
const reads =
  (read: (text: string, sofar: Partial<Session>) => Partial<Session>): Flag =>
  ({ changes }, value) =>
    Object.assign(changes, read(value(), changes));

function parsePort(text: string): number {
  if (/^\d{1,5}$/.test(text) && +text >= 1 && +text <= 65_535) return +text;
  throw new UsageError(`"${printable(text)}" is not a port. Give a number from 1 to 65535.`);
}

function forwarding(direction: string): Flag {
  return reads((spec, { forwards }) => {
    asUsage(() => parseForwards(direction + spec));
    return { forwards: `${forwards ?? ''} ${direction}${spec}`.trim() };
  });
}

function asUsage<T>(read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw new UsageError(messageOf(error));
  }
}

function readCommand(path: string): Partial<Session> {
  try {
    return { remoteCommand: readFileSync(path, 'utf8').replaceAll('\r\n', '\n').trim() };
  } catch (error) {
    throw new InputError(`-m: cannot read ${path}: ${describeFault(error)}.`);
  }
}

const FLAGS: Record<string, Flag> = {
  '-serial': sets({ protocol: 'serial' }),
  '-raw': sets({ protocol: 'raw' }),
  '-telnet': sets({ protocol: 'telnet' }),
  '-ssh': sets({ protocol: 'ssh' }),
  '-load': (flags, value) => (flags.load = value()),
  '-sercfg': reads(parseSercfg),
  '-sessionlog': reads((path) => ({ logName: resolve(path), logMode: 'all' })),
  '-logappend': sets({ logClash: 'append' }),
  '-logoverwrite': sets({ logClash: 'overwrite' }),
  '-P': reads((text) => ({ port: parsePort(text) })),
  '-l': reads((user) => ({ user })),
  '-i': reads((path) => ({ keyFile: resolve(path) })),
  '-m': reads(readCommand),
  '-hostkey': reads((key, { hostKeys }) => ({ hostKeys: `${hostKeys ?? ''} ${key}`.trim() })),
  '-batch': (flags) => (flags.batch = true),
  '-agent': sets({ useAgent: true }),
  '-noagent': sets({ useAgent: false }),
  '-C': sets({ compression: true }),
  '-4': sets({ addressFamily: 'ipv4' }),
  '-6': sets({ addressFamily: 'ipv6' }),
  '-L': forwarding('L'),
  '-R': forwarding('R'),
  '-N': sets({ noShell: true }),
};

const SCRIPT_FLAGS: Record<string, Flag> = {
  '-b': (flags, value) => (flags.script = value()),
  '-be': (flags) => (flags.keepGoing = true),
  '-bc': (flags) => (flags.echoScript = true),
};

/** What to do instead, for those of PuTTY's flags that people will miss. */
const LACKING: Record<string, string> = {
  '-pw': 'Other users can read a command line. Type the password when asked, or use a key with -i.',
  '-pwfile': 'Type the password when asked, or use a key with -i.',
  '-D': 'Dynamic forwarding is not available. -L forwards one port.',
  '-X': 'X11 forwarding is not available.',
  '-A': 'Agent forwarding is not available.',
  '-2': 'Only SSH 2 is spoken, so leave it out.',
};

/** PuTTY's flags have one dash and whole words, which no common parser takes. */
export function parseSessionFlags(words: string[], withScripts = false): SessionFlags {
  const flags: SessionFlags = { changes: {}, batch: false, rest: [] };
  const known = withScripts ? { ...FLAGS, ...SCRIPT_FLAGS } : FLAGS;
  const queue = [...words];
  for (let word = queue.shift(); word !== undefined; word = queue.shift()) {
    const flag = word;
    const value = (): string => {
      const next = queue.shift();
      if (next === undefined) throw new UsageError(`${flag} needs a value.`);
      return next;
    };
    if (flag === '--') flags.rest.push(flag, ...queue.splice(0));
    else if (flag === '--send' || flag === '--offset') flags.rest.push(flag, value());
    else if (!/^-[^-]/.test(flag) || flag === '-h') flags.rest.push(flag);
    else if (Object.hasOwn(known, flag)) known[flag](flags, value);
    else
      throw new UsageError(
        `bodeterm has no ${printable(flag)} flag. ${LACKING[flag] ?? 'Add --help to see those that it has.'}`,
      );
    // As in PuTTY, the port or host may also stand later on, or come from the loaded session.
    if (/^-(serial|raw|telnet|ssh)$/.test(flag) && /^[^-]/.test(queue[0] ?? '')) setTarget(flags, value());
  }
  return flags;
}

/** Takes a word as the serial port or the `[user@]host` to connect to. With no protocol given, a host means SSH. */
export function setTarget({ changes, load }: SessionFlags, word: string): void {
  if (changes.protocol === 'serial') changes.path = word;
  else {
    const fresh = load === undefined && { protocol: 'ssh', port: 0, user: '' };
    Object.assign(
      changes,
      { ...fresh, ...changes },
      asUsage(() => parseHost(word)),
    );
  }
}

export function hasTarget({ changes }: SessionFlags): boolean {
  return changes.path !== undefined || changes.host !== undefined;
}

/** Whether the flags ask for a connection. Throws if they name a protocol and nothing to reach with it. */
export function wantsConnection(flags: SessionFlags): boolean {
  const { protocol } = flags.changes;
  if (hasTarget(flags) || flags.load !== undefined) return true;
  if (protocol === 'serial')
    throw new UsageError('-serial needs a port, such as /dev/ttyACM0, COM3 or simulated.');
  if (protocol) throw new UsageError(`-${protocol} needs a host, such as pi@robot.local.`);
  return false;
}

/** The words after `record`'s flags: the target if none is named yet, then a port or a remote command. */
export function takeTargetWords(flags: SessionFlags, words: string[]): void {
  const rest = [...words];
  if (!hasTarget(flags) && rest.length > 0) setTarget(flags, rest.shift() ?? '');
  if (rest.length === 0) return;
  if (flags.changes.protocol === 'ssh') flags.changes.remoteCommand = rest.join(' ');
  else if (flags.changes.host && rest.length === 1) flags.changes.port = parsePort(rest[0]);
  else throw new UsageError(`"${printable(rest[0])}" is not expected here.`);
}
