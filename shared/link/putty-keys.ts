import { CHARACTER_SETS } from './character-set';
import { variableText } from './environment';
import { readPuttyList } from './putty-store';
import type { Session } from './session';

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
const environment: Reader = (text) =>
  readPuttyList(text)
    .map(([name, value]) => variableText(name, value))
    .join(' ');

/** The settings that have a key each: ours, PuTTY's, and how to read it. */
export const PUTTY_KEYS: [keyof Session, string, Reader][] = [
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
  ['hostKeyName', 'LogHost', String],
  ['forwardAgent', 'AgentFwd', flag],
  ['forwardX11', 'X11Forward', flag],
  ['x11Display', 'X11Display', String],
  ['remoteTerminal', 'NoPTY', oneOf('auto', 'never')],
  ['terminalType', 'TerminalType', (text) => (text === 'xterm' ? '' : text)],
  ['environment', 'Environment', environment],
  ['path', 'SerialLine', String],
  ['baudRate', 'SerialSpeed', Number],
  ['dataBits', 'SerialDataBits', Number],
  ['stopBits', 'SerialStopHalfbits', (text) => Number(text) / 2],
  ['parity', 'SerialParity', oneOf('none', 'odd', 'even', 'mark', 'space')],
  ['flowControl', 'SerialFlowControl', oneOf('none', 'xon-xoff', 'rts-cts', 'dsr-dtr')],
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
