import { once } from 'node:events';
import { connect, createServer, type Server, type Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import { promisify } from 'node:util';
import type { Client } from 'ssh2';
import { messageOf, Refusal } from '../../shared/common/errors';
import { printable } from '../../shared/common/text';
import { parseForwards } from '../../shared/link/forward-spec';

function join(socket: Socket, channel: Duplex): void {
  socket.on('close', () => channel.end()).pipe(channel);
  channel.on('error', () => socket.destroy()).pipe(socket);
}

/** Starts the forwardings in the list, or throws. Returns the function that stops them. */
export async function startForwards(
  client: Client,
  list: string,
  onWarning: (text: string) => void,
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
    const forward = forwards.find(
      ({ direction, listenPort }) => direction === 'R' && listenPort === destPort,
    );
    if (!forward) return reject();
    join(tracked(connect({ host: forward.host, port: forward.port, allowHalfOpen: true })), accept());
  });
  for (const { direction, listenHost, listenPort, host, port } of forwards) {
    const onConnection = (socket: Socket): void => {
      tracked(socket);
      client.forwardOut(socket.remoteAddress ?? '', socket.remotePort ?? 0, host, port, (error, channel) => {
        if (!error) return join(socket, channel);
        socket.destroy();
        onWarning(`The server could not reach ${host} port ${port}: ${printable(error.message)}`);
      });
    };
    try {
      if (direction === 'R') await promisify(client.forwardIn.bind(client))(listenHost, listenPort);
      else {
        servers.push(createServer({ allowHalfOpen: true }, onConnection).listen(listenPort, listenHost));
        await once(servers[servers.length - 1], 'listening');
      }
    } catch (error) {
      stop();
      throw new Refusal(
        `Cannot listen on port ${listenPort} ${direction === 'R' ? 'of the server' : 'here'}: ${messageOf(error)}`,
      );
    }
  }
  return stop;
}
