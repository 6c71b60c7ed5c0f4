import { InputError } from '../common/errors';
import { printable } from '../common/text';

export interface Destination {
  host: string;
  port: number;
}

/**
 * `L`: listen here and connect from the server. `R`: listen on the server and connect from here.
 * `D`: as `L`, to wherever each SOCKS client asks.
 */
export interface Forward {
  direction: 'L' | 'R' | 'D';
  listenHost: string;
  listenPort: number;
  to: Destination | null;
}

const HOST = String.raw`(?:\[([\w:.%]+)\]|([\w.*-]+))`;
const SPEC = new RegExp(String.raw`^([LRD])(?:${HOST}:)?(\d{1,5})(?:[:=]${HOST}:(\d{1,5}))?$`);

/** Reads a list such as `L8080:robot:80, R0.0.0.0:9000:localhost:9000, D1080`. Without an address, loopback listens. */
export function parseForwards(list: string): Forward[] {
  return (list.match(/[^\s,]+/g) ?? []).map((text) => {
    const match = SPEC.exec(text);
    const [listenPort, port] = [Number(match?.[4]), Number(match?.[7] ?? 1)];
    const isDynamic = match?.[1] === 'D';
    if (
      !match ||
      isDynamic === !!match[7] ||
      [listenPort, port].some((number) => number < 1 || number > 65_535)
    ) {
      throw new InputError(
        `"${printable(text)}" is not a port forwarding. Write it like L8080:robot:80 or D1080, or as flags -L 8080:robot:80 or -D 1080.`,
      );
    }
    return {
      direction: match[1] as Forward['direction'],
      listenHost: (match[2] ?? match[3] ?? '127.0.0.1').replace('*', '0.0.0.0'),
      listenPort,
      to: isDynamic ? null : { host: match[5] ?? match[6], port },
    };
  });
}
