/** The settings that a new PuTTY has at 1. */
const ON =
  'Present LogFlush LogHeader SSHLogOmitPasswords WarnOnClose TCPNoDelay ProxyDNS ProxyLogToTerm TryAgent ' +
  'PreferKnownHostKeys SshBanner AuthKI AuthGSSAPI AuthGSSAPIKEX BackspaceIsDelete RemoteQTitleAction AltF4 ' +
  'CtrlAltKeys TelnetRet WindowBorder Beep BellOverload AutoWrapMode ANSIColour Xterm256Colour ' +
  'TrueColour BoldAsColour MouseOverride UTF8Override ScrollBar ScrollOnDisp EraseToScrollback BCE X11AuthType ' +
  'BugDropStart BugFilterKexinit StampUtmp LoginShell ShadowBoldOffset SerialFlowControl ' +
  'ConnectionSharingUpstream ConnectionSharingDownstream';

const PALETTE =
  '187,187,187 255,255,255 0,0,0 85,85,85 0,0,0 0,255,0 0,0,0 85,85,85 187,0,0 255,85,85 0,187,0 85,255,85 ' +
  '187,187,0 255,255,85 0,0,187 85,85,255 187,0,187 255,85,255 0,187,187 85,255,255 187,187,187 255,255,255';

/** Patterns for the others that are not 0 or empty. Some differ between systems and releases. */
const PATTERNS: Record<string, string> = {
  Protocol: 'ssh',
  PortNumber: '22',
  LogFileName: 'putty\\.log',
  LogFileClash: '-1',
  CloseOnExit: '[12]',
  TerminalType: 'xterm',
  TerminalSpeed: '38400,38400',
  TerminalModes: '(\\w+=A,?)*',
  ProxyHost: 'proxy',
  ProxyPort: '80',
  ProxyTelnetCommand: 'connect %host %port\\\\+n',
  Cipher: 'aes,(chacha20,)?(aesgcm,)?(blowfish,)?3des,WARN,.*',
  KEX: '((ntru|mlkem)-[\\w-]+,)*(ecdh,)?(dh-[\\w-]+,)+rsa,WARN(,dh-group1-sha1)?',
  HostKey: '(ed448,)?ed25519,ecdsa,rsa,dsa,WARN',
  GSSLibs: 'libgssapi,libgssapi_krb5,libgss,custom|gssapi32,sspi,custom',
  RekeyTime: '60',
  GssapiRekey: '2',
  RekeyBytes: '1G',
  SshProt: '[23]',
  LocalEcho: '2',
  LocalEdit: '2',
  Answerback: 'PuTTY',
  BellOverloadN: '5',
  BellOverloadT: '2000',
  BellOverloadS: '5000',
  ScrollbackLines: '2000?',
  WinNameAlways: '[01]',
  TermWidth: '80',
  TermHeight: '24',
  Font: 'Courier New',
  FontHeight: '10',
  FontName: 'server:fixed|client:Monospace 12',
  FontVTMode: '4',
  MouseAutocopy: '[01]',
  MousePaste: 'implicit|explicit',
  CtrlShiftIns: 'implicit|explicit',
  CtrlShiftCV: 'none',
  LineCodePage: '|UTF-8',
  Wordness0: '[0,]*',
  Wordness32: '0,1,2(,1){10}(,2){13}(,1){6}',
  Wordness64: '1(,2){26}(,1){4},2',
  Wordness96: '1(,2){26}(,1){5}',
  Wordness128: '[1,]*',
  Wordness160: '[1,]*',
  Wordness192: '(2,){23}1(,2){8}',
  Wordness224: '(2,){23}1(,2){8}',
  SerialLine: 'COM1|/dev/ttyS0',
  SerialSpeed: '9600',
  SerialDataBits: '8',
  SerialStopHalfbits: '2',
  SUPDUPLocation: 'The Internet',
};

/** PuTTY saves over 200 settings with each session. This tells those that nobody chose. */
export function isFactorySetting(key: string, text: string): boolean {
  if (Object.hasOwn(PATTERNS, key)) return new RegExp(`^(${PATTERNS[key]})$`).test(text);
  if (/^Colour\d+$/.test(key)) return text === PALETTE.split(' ')[Number(key.slice('Colour'.length))];
  return ON.split(' ').includes(key) ? text === '1' : text === '0' || text === '';
}
