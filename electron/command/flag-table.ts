import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError, messageOf } from '../../shared/common/errors';
import { printable } from '../../shared/common/text';
import { parseHost } from '../../shared/link/address';
import { parseEnvironment, variableText } from '../../shared/link/environment';
import { parseForwards } from '../../shared/link/forward-spec';
import { nameFromBytes } from '../../shared/link/remote-names';
import { type Session, sessionSchema } from '../../shared/link/session';
import { describeFault } from '../files/fault';
import { say, UsageError } from './output';
import { parseSercfg } from './sercfg';

/** What PuTTY-style flags ask for. */
export interface SessionFlags {
  load?: string;
  changes: Partial<Session>;
  /** What no session may hold. The files are read only by the process that connects, as a pipe can be read once. */
  given: { password?: string; passwordFile?: string; proxyPasswordFile?: string; proxyCommand?: string };
  /** Never ask anything. */
  batch: boolean;
  /** PSFTP's -b, -be and -bc. */
  script?: string;
  keepGoing?: boolean;
  echoScript?: boolean;
  /** PSCP's -r, -p, -q and -ls. */
  recursive?: boolean;
  keepTimes?: boolean;
  quiet?: boolean;
  list?: boolean;
  /** Plink's -nc: the `host:port` to talk to through the server. */
  tunnel?: string;
  /** The words that are none of these flags, in order. */
  rest: string[];
}

/** What a flag does. `value` takes the next word. */
export type Flag = (flags: SessionFlags, value: () => string) => void;

const sets =
  (change: Partial<Session>): Flag =>
  ({ changes }) =>
    Object.assign(changes, change);
const reads =
  (read: (text: string, sofar: Partial<Session>) => Partial<Session>): Flag =>
  ({ changes }, value) =>
    Object.assign(
      changes,
      asUsage(() => read(value(), changes)),
    );

export function parsePort(text: string): number {
  if (/^\d{1,5}$/.test(text) && +text >= 1 && +text <= 65_535) return +text;
  throw new UsageError(`"${printable(text)}" is not a port. Give a number from 1 to 65535.`);
}

export function asUsage<T>(read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw new UsageError(messageOf(error));
  }
}

function forwarding(direction: string): Flag {
  return reads((spec, { forwards }) => {
    parseForwards(direction + spec);
    return { forwards: `${forwards ?? ''} ${direction}${spec}`.trim() };
  });
}

/** Bytes in it that are not UTF-8 reach the server as they stand. */
function readCommand(path: string): string {
  try {
    const text = readFileSync(path, 'latin1').replace(/^\xef\xbb\xbf/, '');
    return nameFromBytes(Buffer.from(text, 'latin1')).replaceAll('\r\n', '\n').trim();
  } catch (error) {
    throw new InputError(`-m: cannot read ${path}: ${describeFault(error)}.`);
  }
}

function readProxy(text: string): Partial<Session> {
  if (text === 'none') return { proxyKind: 'none' };
  const [, kind, proxyAddress] = /^(socks4|socks5|http):\/\/(.+?)\/?$/.exec(text) ?? [];
  if (!kind || /:.*@/.test(proxyAddress)) {
    throw new UsageError(
      '-proxy takes socks4://, socks5:// or http://, and then [user@]host:port. A password goes in -proxy-pwfile.',
    );
  }
  parseHost(proxyAddress);
  return { proxyKind: sessionSchema.shape.proxyKind.parse(kind), proxyAddress, proxyExcept: '' };
}

function readVariable(text: string, { environment }: Partial<Session>): Partial<Session> {
  const [, name, value] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  const variable = name ? variableText(name, value) : text;
  parseEnvironment(variable);
  return { environment: `${environment ?? ''} ${variable}`.trim() };
}

const takePassword: Flag = ({ given }, value) => {
  given.password = value();
  // Where the system allows it, this takes the arguments out of other users' list of processes.
  process.title = 'bodeterm';
};

const noPacketLog: Flag = (_, value) =>
  say(`bodeterm keeps no log of SSH packets, so ${value()} is not written.`);

/** These ask for what is so anyway, or for what changes no result. */
const HARMLESS = [
  ...['-v', '-2', '-share', '-noshare', '-no-antispoof', '-restrict-acl', '-restrict_acl', '-restrictacl'],
  ...['-sanitise-stderr', '-sanitise-stdout', '-no-sanitise-stderr', '-no-sanitise-stdout'],
  ...['-sanitize-stderr', '-sanitize-stdout', '-no-sanitize-stderr', '-no-sanitize-stdout'],
  ...['-legacy-stdio-prompts', '-legacy-charset-handling'],
];

const alike = (names: string[], flag: Flag): Record<string, Flag> =>
  Object.fromEntries(names.map((name) => [name, flag]));

export const FLAGS: Record<string, Flag> = {
  ...alike(HARMLESS, () => {}),
  ...alike(['-sshlog', '-sshrawlog'], noPacketLog),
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
  '-pw': takePassword,
  '-pwfile': ({ given }, value) => (given.passwordFile = value()),
  '-m': ({ changes }, value) => (changes.remoteCommand = readCommand(value())),
  '-hostkey': reads((key, { hostKeys }) => ({ hostKeys: `${hostKeys ?? ''} ${key}`.trim() })),
  '-loghost': reads((hostKeyName) => ({ hostKeyName })),
  '-batch': (flags) => (flags.batch = true),
  ...alike(['-agent', '-pageant', '-pagent'], sets({ useAgent: true })),
  ...alike(['-noagent', '-nopageant', '-nopagent'], sets({ useAgent: false })),
  '-C': sets({ compression: true }),
  ...alike(['-4', '-ipv4'], sets({ addressFamily: 'ipv4' })),
  ...alike(['-6', '-ipv6'], sets({ addressFamily: 'ipv6' })),
  '-L': forwarding('L'),
  '-R': forwarding('R'),
  '-D': forwarding('D'),
  '-N': sets({ noShell: true }),
  '-A': sets({ forwardAgent: true }),
  '-a': sets({ forwardAgent: false }),
  '-X': sets({ forwardX11: true }),
  '-x': sets({ forwardX11: false }),
  '-t': sets({ remoteTerminal: 'always' }),
  '-T': sets({ remoteTerminal: 'never' }),
  '-proxycmd': ({ changes, given }, value) => {
    given.proxyCommand = value();
    Object.assign(changes, { proxyKind: 'command', proxyAddress: '', proxyExcept: '' });
  },
  // PuTTY has these as settings alone.
  '-J': reads((proxyAddress) => ({ proxyKind: 'ssh', proxyAddress, proxyExcept: '' })),
  '-proxy': reads(readProxy),
  '-proxy-pwfile': ({ given }, value) => (given.proxyPasswordFile = value()),
  '-term': reads((terminalType) => ({ terminalType })),
  '-env': reads(readVariable),
};

export const PLINK_FLAGS: Record<string, Flag> = { '-nc': (flags, value) => (flags.tunnel = value()) };

export const FILE_FLAGS: Record<string, Flag> = {
  '-b': (flags, value) => (flags.script = value()),
  '-be': (flags) => (flags.keepGoing = true),
  '-bc': (flags) => (flags.echoScript = true),
  '-r': (flags) => (flags.recursive = true),
  '-p': (flags) => (flags.keepTimes = true),
  '-q': (flags) => (flags.quiet = true),
  '-ls': (flags) => (flags.list = true),
  // Files always go by SFTP, and wildcards are always matched here.
  ...alike(['-sftp', '-scp', '-unsafe'], () => {}),
};
