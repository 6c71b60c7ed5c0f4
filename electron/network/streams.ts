import { Duplex, type Readable, type Writable } from 'node:stream';

/** Two halves as one stream that ends as a socket does. `release` frees what carries them. */
export function joined(from: Readable, to: Writable, release: () => void): Duplex {
  const stream = new Duplex({
    read: () => void from.resume(),
    write: (bytes, _encoding, done) => void to.write(bytes, () => done()),
    final: (done) => {
      to.end();
      done();
    },
    destroy: (error, done) => {
      release();
      done(error);
    },
  });
  from.on('data', (bytes) => stream.push(bytes) || from.pause()).on('end', () => stream.push(null));
  to.on('error', () => {});
  return stream.on('end', () => stream.destroy()).on('error', () => {});
}

/** Passes bytes both ways until either end has gone. */
export function splice(socket: Duplex, channel: Duplex): void {
  socket.on('close', () => channel.end()).pipe(channel);
  channel.on('error', () => socket.destroy()).pipe(socket);
}

/** The next bytes of a handshake. Those behind them stay in the stream. */
export function take(stream: Readable, count: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const settle = (bytes?: Buffer): void => {
      stream.off('readable', look).off('end', settle).off('close', onClose);
      if (bytes?.length === count) resolve(bytes);
      else reject(new Error('the connection ended early'));
    };
    const onClose = (): void => settle();
    const look = (): void => {
      const bytes = count === 0 ? Buffer.alloc(0) : stream.read(count);
      if (bytes || !stream.readable) settle(bytes ?? undefined);
    };
    stream.on('readable', look).on('end', settle).on('close', onClose);
    look();
  });
}
