import { resolve } from 'node:path';
import type { Session } from '../../shared/session';
import { printable } from '../../shared/text';
import { UsageError } from './output';

/** What PuTTY-style flags ask for. */
export interface SessionFlags {
  load?: string;
  changes: Partial<Session>;
  /** Whether a flag named something to connect to. */
  connect: boolean;
  /** The words that are none of these flags, in order. */
  rest: string[];
}

const PARITY = { n: 'none', o: 'odd', e: 'even', m: 'mark', s: 'space' } as const;
const FLOW = { N: 'none', X: 'xon-xoff', R: 'rts-cts', D: 'dsr-dtr' } as const;

export function parseSercfg(list: string): Partial<Session> {
  const changes: Partial<Session> = {};
  for (const item of list.split(',').map((word) => word.trim())) {
    if (/^[5-8]$/.test(item)) changes.dataBits = Number(item) as Session['dataBits'];
    else if (/^(1|1\.5|2)$/.test(item)) changes.stopBits = Number(item) as Session['stopBits'];
    else if (/^[1-9]\d{1,7}$/.test(item)) changes.baudRate = Number(item);
    else if (Object.hasOwn(PARITY, item)) changes.parity = PARITY[item as keyof typeof PARITY];
    else if (Object.hasOwn(FLOW, item)) changes.flowControl = FLOW[item as keyof typeof FLOW];
    else {
      const problem =
        item === '9' ? '9 data bits are not available' : `"${printable(item)}" is not understood`;
      throw new UsageError(
        `-sercfg: ${problem}. Give any of: the speed; 5 to 8 data bits; 1, 1.5 or 2 stop bits; ` +
          'parity n, o, e, m or s; flow control N, X, R or D. For example 1000000,8,n,1,N.',
      );
    }
  }
  return changes;
}

/** PuTTY's flags have one dash and whole words, which no common parser takes. */
export function parseSessionFlags(words: string[]): SessionFlags {
  const flags: SessionFlags = { changes: {}, connect: false, rest: [] };
  const { changes } = flags;
  const queue = [...words];
  for (let word = queue.shift(); word !== undefined; word = queue.shift()) {
    const flag = word;
    const value = (): string => {
      const next = queue.shift();
      if (next === undefined) throw new UsageError(`${flag} needs a value.`);
      return next;
    };
    if (flag === '-serial') {
      // PuTTY also takes the line as a word of its own, later on, or from the loaded session.
      if (queue[0] !== undefined && !queue[0].startsWith('-')) changes.path = value();
      flags.connect = true;
    } else if (flag === '-sercfg') Object.assign(changes, parseSercfg(value()));
    else if (flag === '-sessionlog') Object.assign(changes, { logName: resolve(value()), logMode: 'all' });
    else if (flag === '-logappend') changes.logClash = 'append';
    else if (flag === '-logoverwrite') changes.logClash = 'overwrite';
    else if (flag === '-load') Object.assign(flags, { load: value(), connect: true });
    else if (flag === '--send') flags.rest.push(flag, value());
    else if (/^-[^-]/.test(flag) && flag !== '-h')
      throw new UsageError(`bodeterm has no ${printable(flag)} flag.`);
    else flags.rest.push(word);
  }
  if (words.includes('-serial') && !changes.path && !flags.load) {
    changes.path = flags.rest.pop();
    if (!changes.path) throw new UsageError('-serial needs a port, such as /dev/ttyACM0, COM3 or simulated.');
  }
  return flags;
}
