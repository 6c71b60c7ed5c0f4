import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../shared/common/errors';
import { utf8 } from '../../shared/common/text';
import type { Session } from '../../shared/link/session';
import { connectTcp, hostLabel } from '../network/tcp';
import { ComPort } from './com-port';
import { BREAK_MS, type Link, type LinkEvents } from './link';
import { watchSocket } from './socket';
import { OPTION, TelnetProtocol } from './telnet-protocol';

const [TYPE_IS, SEND_TYPE] = [0, 1];

export async function openTelnet(session: Session, events: LinkEvents): Promise<Link> {
  const socket = await connectTcp(session);
  const label = hostLabel(session);
  let size = { columns: 80, rows: 24 };
  const sendSize = (): void => {
    const data = [size.columns, size.rows].flatMap((count) => [count >> 8, count & 255]);
    if (telnet.isOn(OPTION.windowSize)) telnet.subnegotiate(OPTION.windowSize, data);
  };
  const offered = [OPTION.binary, OPTION.noGoAhead, OPTION.terminalType, OPTION.windowSize];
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
        if (option === OPTION.terminalType && data[0] === SEND_TYPE)
          telnet.subnegotiate(option, [TYPE_IS, ...utf8('XTERM')]);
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
