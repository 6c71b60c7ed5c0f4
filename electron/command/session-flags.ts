import { printable } from '../../shared/common/text';
import { parseHost } from '../../shared/link/address';
import { asUsage, FILE_FLAGS, FLAGS, PLINK_FLAGS, parsePort, type SessionFlags } from './flag-table';
import { UsageError } from './output';

/** Our own flags whose value may begin with a dash, and so look like one of PuTTY's. */
const TAKE_ANY_VALUE = ['--send', '--offset', '--move'];

export type { SessionFlags };

const OWN_FLAGS = { putty: {}, files: FILE_FLAGS, plink: PLINK_FLAGS };

/** Which of PuTTY's programs a command line is written for. `files` is PSFTP or PSCP. */
export type Dialect = keyof typeof OWN_FLAGS;

/** What to do instead, for those of PuTTY's flags that people will miss. */
const LACKING: Record<string, string> = {
  '-1': 'Only SSH 2 is spoken.',
  '-cert': 'Certificates are not available.',
};

/** PuTTY's flags have one dash and whole words, which no common parser takes. */
export function parseSessionFlags(words: string[], dialect: Dialect = 'putty'): SessionFlags {
  const flags: SessionFlags = { changes: {}, given: {}, batch: false, rest: [] };
  const known = { ...FLAGS, ...OWN_FLAGS[dialect] };
  const queue = [...words];
  for (let word = queue.shift(); word !== undefined; word = queue.shift()) {
    const flag = word;
    const value = (): string => {
      const next = queue.shift();
      if (next === undefined) throw new UsageError(`${flag} needs a value.`);
      return next;
    };
    if (flag === '--') flags.rest.push(flag, ...queue.splice(0));
    // Plink's flags end where the remote command begins.
    else if (
      dialect === 'plink' &&
      !flag.startsWith('-') &&
      (flags.load !== undefined || flags.rest.length > 0)
    )
      flags.rest.push('--', flag, ...queue.splice(0));
    else if (TAKE_ANY_VALUE.includes(flag)) flags.rest.push(flag, value());
    else if (!/^-[^-]/.test(flag) || flag === '-h' || flag === '-V') flags.rest.push(flag);
    else if (Object.hasOwn(known, flag)) known[flag](flags, value);
    else
      throw new UsageError(
        `bodeterm has no ${printable(flag)} flag. ${LACKING[flag] ?? 'Add --help to see those that it has.'}`,
      );
    // As in PuTTY, the port or host may also stand later on, or come from the loaded session.
    if (dialect === 'putty' && /^-(serial|raw|telnet|ssh)$/.test(flag) && /^[^-]/.test(queue[0] ?? ''))
      setTarget(flags, value());
  }
  return flags;
}

/** Takes a word as the serial port or the `[user@]host` to connect to. With no protocol given, a host means SSH. */
export function setTarget({ changes, load }: SessionFlags, word: string): void {
  if (changes.protocol === 'serial') changes.path = word;
  else {
    const fresh = load === undefined && { protocol: 'ssh' };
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
