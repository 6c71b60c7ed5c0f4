import { readSync } from 'node:fs';
import type { SerialPort } from 'serialport';
import { codeOf } from '../files/fault';

type LinuxPort = Extract<SerialPort['port'], { poller: unknown }>;

/** libuv's flags. */
const [READABLE, WRITABLE] = [1, 2];
/** A read that gives no more than this has left nothing behind. */
const FEW_BYTES = 1024;

/** The library forgets a waiting read when it is asked to wait for a write, and the other way round. */
function watchBothWays({ poller }: LinuxPort): void {
  const poll = poller.poll.bind(poller);
  const wanted = (event: string, flag: number): number => (poller.listenerCount(event) > 0 ? flag : 0);
  poller.poll = (flag = 0) => poll(flag | wanted('readable', READABLE) | wanted('writable', WRITABLE));
}

/** All that waits and fits, which a terminal hands over 4 kB at a time. It never blocks, and is null if nothing waits. */
function readWaiting(fd: number, into: Buffer): number | null {
  let count = 0;
  try {
    let last: number;
    do count += last = readSync(fd, into, count, into.length - count, null);
    while (last > FEW_BYTES && count < into.length);
    return count;
  } catch (error) {
    // A fault that lasts is met again by the next read.
    if (count > 0 || ['EAGAIN', 'EINTR'].includes(codeOf(error) ?? '')) return count || null;
    throw error;
  }
}

/**
 * Replaces the library's way of reading on Linux, which goes to another thread and back twice for each chunk,
 * and spins without a word if the device is unplugged in mid-stream.
 */
export function readDirectly(stream: SerialPort): void {
  const port = stream.port as LinuxPort;
  watchBothWays(port);
  port.read = async (buffer: Buffer, offset: number, length: number) => {
    while (port.isOpen) {
      // Waiting first, even in a flood, gives keys and the log their turn.
      const fault = await new Promise<Error | null>((resolve) => port.poller.once('readable', resolve));
      if (port.fd === null) break;
      const bytesRead = readWaiting(port.fd, buffer.subarray(offset, offset + length));
      if (bytesRead) return { buffer, bytesRead };
      if (fault) throw fault;
      // An unplugged device reads as empty, and fails when it is asked anything.
      if (bytesRead === 0) await port.getBaudRate();
    }
    throw Object.assign(new Error('The port is closed.'), { canceled: true });
  };
}
