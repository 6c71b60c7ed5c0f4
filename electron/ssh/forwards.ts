import { once } from 'node:events';
import { connect, createServer, type Server, type Socket } from 'node:net';
import { promisify } from 'node:util';
import type { Client } from 'ssh2';
import { messageOf, Refusal } from '../../shared/common/errors';
import { printable } from '../../shared/common/text';
import { type Destination, parseForwards } from '../../shared/link/forward-spec';
import { readSocksRequest } from '../network/socks-server';
import { splice } from '../network/streams';

/** With no destination, the socket is a SOCKS client that names its own. */
async function forwardOut(
  client: Client,
  socket: Socket,
  to: Destination | null,
  onWarning: (text: string) => void,
): Promise<void> {
  const request = to ? { ...to, answer: (): void => {} } : await readSocksRequest(socket);
  if (!request) return socket.destroySoon();
  const { host, port, answer } = request;
  try {
    const open = promisify(client.forwardOut.bind(client));
    const channel = await open(socket.remoteAddress ?? '', socket.remotePort ?? 0, host, port);
    if (socket.destroyed) return channel.resume().close();
    answer(true);
    splice(socket, channel);
  } catch (error) {
    answer(false);
    socket.destroySoon();
    // A SOCKS client is told, and a browser meets many hosts that are not there.
    if (to) onWarning(`The server could not reach ${host} port ${port}: ${printable(messageOf(error))}`);
  }
}

/** Starts the forwardings in the list, and returns the function that stops them. One that fails throws, if they are `needed`. */
export async function startForwards(
  client: Client,
  list: string,
  onWarning: (text: string) => void,
  needed = true,
): Promise<() => void> {
  const forwards = parseForwards(list);
  const servers: Server[] = [];
  const sockets = new Set<Socket>();
  const tracked = (socket: Socket): Socket => {
    sockets.add(socket);
    return socket.on('error', () => {}).on('close', () => sockets.delete(socket));
  };
  const stop = (): void => {
    for (const server of servers) server.close();
    for (const socket of sockets) socket.destroy();
  };

  client.on('tcp connection', ({ destPort }, accept, reject) => {
    const to = forwards.find(({ direction, listenPort }) => direction === 'R' && listenPort === destPort)?.to;
    if (!to) return reject();
    splice(tracked(connect({ ...to, allowHalfOpen: true })), accept());
  });
  for (const { direction, listenHost, listenPort, to } of forwards) {
    const onConnection = (socket: Socket): void => void forwardOut(client, tracked(socket), to, onWarning);
    try {
      if (direction === 'R') await promisify(client.forwardIn.bind(client))(listenHost, listenPort);
      else {
        servers.push(createServer({ allowHalfOpen: true }, onConnection).listen(listenPort, listenHost));
        await once(servers[servers.length - 1], 'listening');
      }
    } catch (error) {
      const fault = `Cannot listen on port ${listenPort} ${direction === 'R' ? 'of the server' : 'here'}: ${messageOf(error)}`;
      if (needed) {
        stop();
        throw new Refusal(fault);
      }
      onWarning(fault);
    }
  }
  return stop;
}
