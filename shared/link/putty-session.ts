import { printable } from '../common/text';
import { parseForwards } from './forward-spec';
import { isFactorySetting } from './putty-factory';
import { PUTTY_KEYS } from './putty-keys';
import { type PuttySession, type PuttyValues, readPuttyList } from './putty-store';
import { DEFAULT_SESSION, type Session, sessionSchema } from './session';

/** The session that PuTTY starts from. */
export const PUTTY_DEFAULTS = 'Default Settings';

/** What some of PuTTY's settings come to. */
export interface Reading {
  /** Null when they cannot be used at all. */
  changes: Partial<Session> | null;
  notes: string[];
}

export interface ImportedSession {
  name: string;
  /** Null when it cannot be used at all. */
  session: Session | null;
  notes: string[];
}

/** By PuTTY's number. It also has a Telnet proxy, and SSH proxies that run a command or a subsystem. */
const PROXY_KINDS = ['none', 'socks4', 'socks5', 'http', undefined, 'command', 'ssh'] as const;
const THIS_COMPUTER = 'localhost, 127.*, ::1';

/** The keys that are read together with others, and so are not in the table. */
const JOINT_KEYS =
  /^(Proxy(Method|Host|Port|Username|ExcludeList|Localhost|Password|TelnetCommand)|PortForwardings|(Local|Remote)PortAcceptAll|PingInterval(Secs)?|UserNameFromEnvironment)$/;

const unavailable = (key: string, text: string): string => `${key}=${printable(text)} is not available`;

function readProxy(values: PuttyValues): Reading {
  const text = (key: string): string => values.get(`Proxy${key}`) ?? '';
  const proxyKind = PROXY_KINDS[Number(text('Method'))];
  if (proxyKind === 'none') return { changes: {}, notes: [] };
  const host = text('Host').includes(':') ? `[${text('Host').replace(/[[\]]/g, '')}]` : text('Host');
  const address = `${text('Username') && `${text('Username')}@`}${host}:${text('Port') || 80}`;
  const except = [text('ExcludeList'), Number(text('Localhost')) ? '' : THIS_COMPUTER];
  const proxy = sessionSchema.pick({ proxyKind: true, proxyAddress: true, proxyExcept: true }).safeParse({
    proxyKind,
    proxyAddress: proxyKind === 'command' ? '' : address,
    proxyExcept: except.filter(Boolean).join(', '),
  });
  // Going round a proxy could send a password where it was never meant to go.
  if (!proxy.success) return { changes: null, notes: ['it uses a kind of proxy that bodeterm lacks'] };
  const unstored = proxyKind === 'command' ? 'ProxyTelnetCommand' : text('Password') && 'ProxyPassword';
  return { changes: proxy.data, notes: unstored ? [`${unstored} is never stored`] : [] };
}

/** One that cannot be read does not cost the others. */
function readForwards(values: PuttyValues): Reading {
  const notes: string[] = [];
  const kept = readPuttyList(values.get('PortForwardings') ?? '').flatMap(([source, target]) => {
    const [, direction, listen] = /^[46]?(.?)(.*)$/s.exec(source) ?? [];
    const toAll = values.get(`${direction === 'R' ? 'Remote' : 'Local'}PortAcceptAll`) === '1';
    const spec = `${direction}${toAll && !listen.includes(':') ? '*:' : ''}${listen}${target && `:${target}`}`;
    try {
      parseForwards(spec);
      return spec;
    } catch {
      notes.push(`the forwarding ${printable(spec)} is not available`);
      return [];
    }
  });
  return { changes: kept.length > 0 ? { forwards: kept.join(' ') } : {}, notes };
}

/** Those that someone chose, and that have no place here. Their values may be secret, and are not shown. */
function droppedKeys(values: PuttyValues): string[] {
  const isRead = (key: string): boolean => JOINT_KEYS.test(key) || PUTTY_KEYS.some(([, own]) => own === key);
  const dropped = [...values].filter(([key, text]) => !isRead(key) && !isFactorySetting(key, text));
  return dropped.length > 0 ? [`dropped: ${dropped.map(([key]) => printable(key)).join(', ')}`] : [];
}

function readValues(values: PuttyValues): Reading {
  const protocol = values.get('Protocol') ?? 'ssh';
  if (!sessionSchema.shape.protocol.safeParse(protocol).success)
    return { changes: null, notes: [`it uses ${printable(protocol)}, which bodeterm lacks`] };
  const [proxy, forwards] = [readProxy(values), readForwards(values)];
  if (!proxy.changes && protocol !== 'serial') return proxy;
  const changes = { ...proxy.changes, ...forwards.changes };
  const notes = [...proxy.notes, ...forwards.notes];
  for (const [setting, key, read] of PUTTY_KEYS) {
    const text = values.get(key);
    if (text === undefined) continue;
    const parsed = sessionSchema.shape[setting].safeParse(read(text));
    if (parsed.success) Object.assign(changes, { [setting]: parsed.data });
    // A wrong speed or framing would only give garbage, so such a session is not imported at all.
    else if (protocol === 'serial' && key.startsWith('Serial'))
      return { changes: null, notes: [unavailable(key, text)] };
    else notes.push(unavailable(key, text));
  }
  const user = /(.+)@/.exec(values.get('HostName') ?? '')?.[1];
  if (user) changes.user = user.slice(0, 255);
  const pingS = 60 * Number(values.get('PingInterval') ?? 0) + Number(values.get('PingIntervalSecs') ?? 0);
  if (pingS > 0 && sessionSchema.shape.keepaliveS.safeParse(pingS).success) changes.keepaliveS = pingS;
  return { changes, notes: [...notes, ...droppedKeys(values)] };
}

export function fromPutty({ name, values }: PuttySession): ImportedSession {
  const protocol = values.get('HostName') ? 'ssh' : 'serial';
  const { changes, notes } = readValues(new Map([['Protocol', protocol], ...values]));
  // PuTTY never sets a bridge's port, so the serial settings in a Telnet session mean nothing.
  const base = { ...DEFAULT_SESSION, baudRate: 9600, flowControl: 'xon-xoff', setBridgePort: false } as const;
  if (changes?.logMode === 'off') notes.push('its logging is off');
  return { name, session: changes && { ...base, ...changes }, notes };
}

/** Only what the user chose. PuTTY's own defaults would turn the log off, and set 9600 baud. */
export function choicesIn({ values }: PuttySession): Reading {
  return readValues(new Map([...values].filter(([key, text]) => !isFactorySetting(key, text))));
}

/** Takes the choices, but not over the user's own. `kept` names the settings where that mattered. */
export function withChoices(own: Session, choices: Partial<Session>): { session: Session; kept: string[] } {
  const session = { ...own };
  const kept: string[] = [];
  for (const key of Object.keys(choices) as (keyof Session)[]) {
    // A proxy's kind and address are one choice.
    const judged = key.startsWith('proxy') ? 'proxyKind' : key;
    if (own[judged] === DEFAULT_SESSION[judged]) Object.assign(session, { [key]: choices[key] });
    else if (own[key] !== choices[key]) kept.push(PUTTY_KEYS.find(([ours]) => ours === key)?.[1] ?? key);
  }
  return { session, kept };
}
