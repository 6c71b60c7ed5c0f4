import type { Duplex } from 'node:stream';
import { endsWithin } from './deadline';
import { DRAIN_MS, type LinkEvents, unsentWarning } from './link';

/** Reports the socket's end, and returns the function that closes it without a report. */
export function watchSocket(socket: Duplex, label: string, events: LinkEvents): () => Promise<void> {
  let closing = false;
  let broken = false;
  socket.on('error', () => (broken = true));
  socket.on('close', () => {
    if (!closing)
      events.onEnd(
        broken ? `The connection to ${label} was lost.` : `${label} closed the connection.`,
        broken,
      );
  });
  return async () => {
    closing = true;
    if (socket.destroyed) return;
    // Closing outright while rows still arrive resets the connection, and the far end may then drop a last s.
    // So only our half is closed, and reading goes on until the far end has seen that.
    const closed = new Promise((resolve) => socket.once('close', resolve));
    socket.end();
    await endsWithin(DRAIN_MS, closed);
    if (socket.writableLength > 0) events.onWarning(unsentWarning(label));
    socket.destroy();
    await closed;
  };
}
