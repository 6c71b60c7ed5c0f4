import { printable } from '../common/text';
import { textLines } from '../reading/text/text-lines';
import { CHARACTER_SETS } from './character-set';
import { DEFAULT_SESSION, type Session, sessionSchema } from './session';

/** A session as PuTTY stores it. */
export interface PuttySession {
  name: string;
  values: Map<string, string>;
}

export interface ImportedSession {
  name: string;
  /** Null when it cannot be used at all. */
  session: Session | null;
  notes: string[];
}

function unescapeName(escaped: string): string {
  try {
    return printable(decodeURIComponent(escaped));
  } catch {
    return printable(
      escaped.replace(/%([0-9a-f]{2})/gi, (_, code: string) =>
        String.fromCharCode(Number.parseInt(code, 16)),
      ),
    );
  }
}

/** One of the `Key=Value` files that PuTTY keeps on Unix. */
export function readPuttyFile(fileName: string, bytes: Uint8Array): PuttySession {
  const pairs = textLines(bytes).flatMap(({ text }): [string, string][] => {
    const match = /^(\w+)=(.*)$/.exec(text);
    return match ? [[match[1], match[2]]] : [];
  });
  return { name: unescapeName(fileName), values: new Map(pairs) };
}

/** The sessions in an export of the Windows registry. */
export function readPuttyRegistry(bytes: Uint8Array): PuttySession[] {
  const sessions: PuttySession[] = [];
  let values: Map<string, string> | null = null;
  for (const { text } of textLines(bytes)) {
    if (text.startsWith('[')) {
      const name = /\\SimonTatham\\PuTTY\\Sessions\\([^\\]+)\]$/i.exec(text)?.[1];
      values = name ? new Map() : null;
      if (name && values) sessions.push({ name: unescapeName(name), values });
    }
    const [, key, word, quoted] = /^"(\w+)"=(?:dword:([0-9a-f]{8})|"(.*)")$/i.exec(text) ?? [];
    if (key) values?.set(key, word ? String(Number.parseInt(word, 16) | 0) : quoted.replace(/\\(.)/g, '$1'));
  }
  return sessions;
}

type Reader = (text: string) => unknown;

const oneOf =
  (...choices: unknown[]): Reader =>
  (text) =>
    choices[Number(text)];
const flag: Reader = (text) => text !== '0';
/** 0 is forced on. PuTTY's "auto" is off on a serial line. */
const forcedOn: Reader = (text) => text === '0';
const colour: Reader = (text) =>
  `#${text
    .split(',')
    .map((part) => Number(part).toString(16).padStart(2, '0'))
    .join('')}`;
const characterSet: Reader = (text) => {
  const name = text
    .toLowerCase()
    .replace(/[: (].*/, '')
    .replace(/^(win|cp)(?=125)/, 'windows-');
  const known: Record<string, string> = { '': 'utf-8', 'iso-8859-1': 'windows-1252', cp866: 'ibm866' };
  return CHARACTER_SETS.find((set) => set === (known[name] ?? name));
};

/** Our setting, PuTTY's key, how to read it, and PuTTY's default where that differs from ours. */
const KEYS: [keyof Session, string, Reader, string?][] = [
  ['protocol', 'Protocol', String],
  ['host', 'HostName', (text) => text.replace(/.*@/, '')],
  ['user', 'UserName', String],
  ['port', 'PortNumber', Number],
  ['addressFamily', 'AddressFamily', oneOf('any', 'ipv4', 'ipv6')],
  ['keyFile', 'PublicKeyFile', String],
  ['useAgent', 'TryAgent', flag],
  ['hostKeys', 'SSHManualHostKeys', (text) => text.replaceAll('=', '').replaceAll(',', ' ')],
  ['compression', 'Compression', flag],
  ['remoteCommand', 'RemoteCommand', String],
  ['noShell', 'SshNoShell', flag],
  [
    'forwards',
    'PortForwardings',
    (text) => (/(^|,)[46]?D/.test(text) ? undefined : text.replace(/(^|,)[46]/g, '$1')),
  ],
  ['path', 'SerialLine', String],
  ['baudRate', 'SerialSpeed', Number, '9600'],
  ['dataBits', 'SerialDataBits', Number],
  ['stopBits', 'SerialStopHalfbits', (text) => Number(text) / 2],
  ['parity', 'SerialParity', oneOf('none', 'odd', 'even', 'mark', 'space')],
  ['flowControl', 'SerialFlowControl', oneOf('none', 'xon-xoff', 'rts-cts', 'dsr-dtr'), '1'],
  ['logMode', 'LogType', oneOf('off', 'printable', 'all')],
  // PuTTY's default name would send every capture to one file.
  ['logName', 'LogFileName', (text) => (text === 'putty.log' ? '' : text)],
  ['logClash', 'LogFileClash', (text) => ['ask', 'append', 'overwrite'][Number(text) + 1]],
  ['logHeader', 'LogHeader', flag],
  ['localEcho', 'LocalEcho', forcedOn],
  ['lineEditing', 'LocalEdit', forcedOn],
  ['backspaceSends', 'BackspaceIsDelete', oneOf('bs', 'del')],
  ['lfImpliesCr', 'LFImpliesCR', flag],
  ['crImpliesLf', 'CRImpliesLF', flag],
  ['autoWrap', 'AutoWrapMode', flag],
  ['answerback', 'Answerback', String],
  ['characterSet', 'LineCodePage', characterSet],
  ['bell', 'Beep', oneOf('off', 'sound', 'flash', 'sound', 'sound')],
  ['warnOnClose', 'WarnOnClose', flag],
  ['scrollback', 'ScrollbackLines', Number],
  ['fontFamily', 'Font', String],
  ['fontSize', 'FontHeight', (text) => Math.round((Math.abs(Number(text)) * 4) / 3)],
  ['cursor', 'CurType', oneOf('block', 'underline', 'bar')],
  ['cursorBlinks', 'BlinkCur', flag],
  ['foreground', 'Colour0', colour],
  ['background', 'Colour2', colour],
];

export function fromPutty({ name, values }: PuttySession): ImportedSession {
  const protocol = values.get('Protocol') ?? 'serial';
  // Going round a proxy could send a password where it was never meant to go.
  if (protocol !== 'serial' && (values.get('ProxyMethod') ?? '0') !== '0') {
    return { name, session: null, notes: ['it uses a proxy, which bodeterm lacks'] };
  }
  if (!sessionSchema.shape.protocol.safeParse(protocol).success) {
    return { name, session: null, notes: [`it uses ${printable(protocol)}, which bodeterm lacks`] };
  }
  // PuTTY never sets a bridge's port, so the serial settings in a Telnet session mean nothing.
  const session = { ...DEFAULT_SESSION, setBridgePort: false };
  const notes: string[] = [];
  for (const [setting, key, read, fallback] of KEYS) {
    const text = values.get(key) ?? fallback;
    if (text === undefined) continue;
    const parsed = sessionSchema.shape[setting].safeParse(read(text));
    if (parsed.success) Object.assign(session, { [setting]: parsed.data });
    // A wrong speed or framing would only give garbage, so such a session is not imported at all.
    else if (protocol === 'serial' && key.startsWith('Serial'))
      return { name, session: null, notes: [`${key}=${printable(text)} is not available`] };
    else notes.push(`${key}=${printable(text)} is not available`);
  }
  session.user = /(.+)@/.exec(values.get('HostName') ?? '')?.[1] ?? session.user;
  if (session.logMode === 'off') notes.push('its logging is off');
  return { name, session, notes };
}
