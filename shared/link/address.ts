import { InputError } from '../common/errors';
import { printable } from '../common/text';
import { SIMULATED_PATH } from './capture-status';
import type { Session } from './session';

type Place = Pick<Session, 'protocol' | 'path' | 'host' | 'port' | 'user'>;

const DEFAULT_PORTS = { serial: 0, raw: 0, telnet: 23, ssh: 22 };

export function isSimulated(place: Place): boolean {
  return addressOf(place) === SIMULATED_PATH;
}

export function portOf({ protocol, port }: Place): number {
  return port || DEFAULT_PORTS[protocol];
}

/** A serial port's path, or an address such as `ssh://pi@robot:2222`. */
export function addressOf({ protocol, path, host, port, user }: Place): string {
  if (protocol === 'serial') return path;
  const who = protocol === 'ssh' && user ? `${user}@` : '';
  return `${protocol}://${who}${host.includes(':') ? `[${host}]` : host}${port ? `:${port}` : ''}`;
}

/** Reads `[user@]host[:port]`. An IPv6 address needs brackets only if a port follows. */
export function parseHost(text: string): Partial<Place> {
  const match = /^(?:(.+)@)?(?:\[([\w:.%]+)\]|([\w.-]+)|([\da-f]*:[\w:.%]*:[\w.%]*))(?::(\d{1,5}))?$/i.exec(
    text,
  );
  const port = Number(match?.[5] ?? 1);
  if (!match || port < 1 || port > 65_535)
    throw new InputError(`"${printable(text)}" is not a host. Write it like pi@robot.local:22.`);
  return {
    host: match[2] ?? match[3] ?? match[4],
    ...(match[1] && { user: match[1] }),
    ...(match[5] && { port }),
  };
}

/** The reverse of `addressOf`. */
export function parseAddress(text: string): Partial<Place> {
  const match = /^(raw|telnet|ssh):\/\/(.*?)\/?$/.exec(text);
  if (!match) return { protocol: 'serial', path: text };
  return { protocol: match[1] as Place['protocol'], user: '', port: 0, ...parseHost(match[2]) };
}
