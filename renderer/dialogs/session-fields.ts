import { CHARACTER_SETS } from '../../shared/link/character-set';
import type { Session } from '../../shared/link/session';

/** One setting in the dialog. Its control follows from its value's type and from these hints. */
export interface SessionField {
  key: keyof Session;
  label: string;
  options?: Partial<Record<string, string>>;
  range?: [number, number];
  placeholder?: string;
}

const asIs = (...values: (string | number)[]): Record<string, string> =>
  Object.fromEntries(values.map((value) => [value, String(value)]));

export const SESSION_FIELDS = {
  serial: [
    { key: 'baudRate', label: 'Baud rate', range: [1, 100_000_000] },
    { key: 'dataBits', label: 'Data bits', options: asIs(5, 6, 7, 8) },
    { key: 'stopBits', label: 'Stop bits', options: asIs(1, 1.5, 2) },
    { key: 'parity', label: 'Parity', options: asIs('none', 'odd', 'even', 'mark', 'space') },
    {
      key: 'flowControl',
      label: 'Flow control',
      options: { none: 'none', 'xon-xoff': 'XON/XOFF', 'rts-cts': 'RTS/CTS', 'dsr-dtr': 'DSR/DTR' },
    },
    { key: 'reconnect', label: 'Reconnect when the board comes back' },
    {
      key: 'releaseInBackground',
      label: 'Free the port while this window is in the background and the board is idle',
    },
    { key: 'stopOnLowBattery', label: 'Send s when the battery reads under 7 V' },
    { key: 'warnOnClose', label: 'Warn before closing during a capture' },
  ],
  network: [
    { key: 'keyFile', label: 'SSH key file' },
    { key: 'remoteCommand', label: 'SSH remote command', placeholder: 'none: a shell' },
    { key: 'forwards', label: 'SSH port forwarding', placeholder: 'L8080:localhost:80 D1080' },
    { key: 'hostKeys', label: 'SSH host key', placeholder: 'as known_hosts says, or SHA256:…' },
    { key: 'keepaliveS', label: 'Seconds between keepalives', range: [0, 86_400] },
    { key: 'addressFamily', label: 'IP version', options: { any: 'either', ipv4: 'IPv4', ipv6: 'IPv6' } },
    { key: 'useAgent', label: 'Try the SSH agent' },
    { key: 'compression', label: 'Compress over SSH' },
    { key: 'noShell', label: 'Start no shell or command' },
    { key: 'setBridgePort', label: "Over Telnet, set the bridge's serial port (RFC 2217)" },
  ],
  logging: [
    {
      key: 'logMode',
      label: 'Log',
      options: { all: 'all output', printable: 'printable output', off: 'nothing' },
    },
    { key: 'logFolder', label: 'Folder', placeholder: 'bodeterm, in your documents' },
    { key: 'logName', label: 'File name (&Y &M &D &T &H &P)', placeholder: 'run1.log, run2.log, …' },
    { key: 'logClash', label: 'If that file exists', options: asIs('ask', 'append', 'overwrite') },
    { key: 'logHeader', label: 'Begin with a header line' },
  ],
  terminal: [
    { key: 'enterSends', label: 'Enter sends', options: { cr: 'CR', lf: 'LF', crlf: 'CR and LF' } },
    { key: 'backspaceSends', label: 'Backspace sends', options: { del: 'DEL (127)', bs: 'BS (8)' } },
    { key: 'characterSet', label: 'Character set', options: asIs(...CHARACTER_SETS) },
    { key: 'answerback', label: 'Answerback to Ctrl+E' },
    { key: 'bell', label: 'Bell', options: asIs('off', 'sound', 'flash') },
    { key: 'localEcho', label: 'Local echo' },
    { key: 'lineEditing', label: 'Local line editing, with history (keys wait for Enter)' },
    { key: 'lfImpliesCr', label: 'Implicit CR in every LF' },
    { key: 'crImpliesLf', label: 'Implicit LF in every CR' },
    { key: 'autoWrap', label: 'Wrap long lines' },
  ],
  appearance: [
    { key: 'fontFamily', label: 'Font', placeholder: "the system's monospace" },
    { key: 'fontSize', label: 'Font size (pixels)', range: [6, 72] },
    { key: 'foreground', label: 'Text colour', placeholder: 'as the system, or #rrggbb' },
    { key: 'background', label: 'Background colour', placeholder: 'as the system, or #rrggbb' },
    { key: 'cursor', label: 'Cursor', options: asIs('block', 'underline', 'bar') },
    { key: 'scrollback', label: 'Lines of scrollback', range: [0, 1_000_000] },
    { key: 'cursorBlinks', label: 'Cursor blinks' },
    { key: 'copyOnSelect', label: 'Selecting copies' },
    { key: 'rightClickPastes', label: 'Right-click pastes' },
  ],
  simulation: [
    { key: 'simulationSpeed', label: 'Times real time', range: [0.1, 200] },
    { key: 'simulationOrder', label: 'Sweep', options: asIs('up', 'down') },
    {
      key: 'simulationBattery',
      label: 'Battery',
      options: { full: 'full', tired: 'tired: collapses in one sweep' },
    },
  ],
} satisfies Record<string, SessionField[]>;
