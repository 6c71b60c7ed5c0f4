import { printable } from '../../shared/common/text';
import type { Session } from '../../shared/link/session';
import { UsageError } from './output';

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
