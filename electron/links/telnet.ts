import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../shared/common/errors';
import { utf8 } from '../../shared/common/text';
import { parseEnvironment } from '../../shared/link/environment';
import type { Session } from '../../shared/link/session';
import { hostLabel } from '../network/tcp';
import { reach } from '../ssh/connect';
import { ComPort } from './com-port';
import { BREAK_MS, type Link, type LinkEvents } from './link';
import { watchSocket } from './socket';
import { OPTION, TelnetProtocol } from './telnet-protocol';

const [IS, SEND] = [0, 1];
const [VAR, VALUE, ESC, USERVAR] = [0, 1, 2, 3];
const WELL_KNOWN = /^(USER|JOB|ACCT|PRINTER|SYSTEMTYPE|DISPLAY)$/;

/** The variables as RFC 1572 lists them. */
function environmentBytes({ environment }: Session): number[] {
  const escaped = (text: string): number[] =>
    [...utf8(text)].flatMap((byte) => (byte <= USERVAR ? [ESC, byte] : byte));
  return Object.entries(parseEnvironment(environment)).flatMap(([name, value]) => [
    WELL_KNOWN.test(name) ? VAR : USERVAR,
    ...escaped(name),
    VALUE,
    ...escaped(value),
  ]);
}

export async function openTelnet(session: Session, events: LinkEvents): Promise<Link> {
  const variables = environmentBytes(session);
  const socket = await reach(session, events.ask);
  const label = hostLabel(session);
  let size = { columns: 80, rows: 24 };
  const sendSize = (): void => {
    const data = [size.columns, size.rows].flatMap((count) => [count >> 8, count & 255]);
    if (telnet.isOn(OPTION.windowSize)) telnet.subnegotiate(OPTION.windowSize, data);
  };
  const offered = [
    OPTION.binary,
    OPTION.noGoAhead,
    OPTION.terminalType,
    OPTION.windowSize,
    ...(variables.length > 0 ? [OPTION.environment] : []),
  ];
  const telnet: TelnetProtocol = new TelnetProtocol(
    {
      send: (bytes) => void (socket.writable && socket.write(bytes)),
      onEnabled: (option) => {
        if (option === OPTION.windowSize) sendSize();
        if (option === OPTION.comPort)
          comPort.configure(session).catch((error) => socket.destroyed || events.onWarning(messageOf(error)));
      },
      onSubnegotiation: (option, data) => {
        if (option === OPTION.comPort) comPort.onAnswer(data);
        if (option === OPTION.terminalType && data[0] === SEND)
          telnet.subnegotiate(option, [IS, ...utf8((session.terminalType || 'xterm').toUpperCase())]);
        if (option === OPTION.environment && data[0] === SEND && telnet.isOn(option))
          telnet.subnegotiate(option, [IS, ...variables]);
      },
    },
    session.setBridgePort ? [...offered, OPTION.comPort] : offered,
    [OPTION.binary, OPTION.noGoAhead, OPTION.echo],
  );
  const comPort = new ComPort(telnet, label);
  socket.on('data', (bytes) => {
    const data = telnet.receive(bytes);
    if (data.length > 0) events.onData(data);
  });
  return {
    label,
    write: (bytes) => telnet.write(bytes),
    close: watchSocket(socket, label, events),
    resize: (wanted) => {
      size = wanted;
      sendSize();
    },
    setBaudRate: (baudRate) => comPort.setBaudRate(baudRate),
    setLines: async (lines) => comPort.setLines(lines),
    sendBreak: async () => {
      if (!telnet.isOn(OPTION.comPort)) return telnet.sendBreak();
      comPort.setBreak(true);
      await sleep(BREAK_MS);
      comPort.setBreak(false);
    },
  };
}
