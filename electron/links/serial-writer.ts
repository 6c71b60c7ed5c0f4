import { setTimeout as sleep } from 'node:timers/promises';
import type { SerialPort } from 'serialport';
import { endsWithin } from './deadline';
import { DRAIN_MS } from './link';

/** The system counts a byte as gone once a USB bridge has it, and closing may make the bridge drop it. */
const BRIDGE_MS = 30;

/** Writes to a port, and knows when all of it has left. */
export class SerialWriter {
  private lastWrite: Promise<unknown> | null = null;

  constructor(private readonly port: SerialPort) {}

  write(bytes: Uint8Array): void {
    this.lastWrite = new Promise((resolve) => this.port.write(bytes, resolve));
  }

  /** False if bytes were still waiting at the limit, as when flow control holds them back. */
  async drain(): Promise<boolean> {
    const { port, lastWrite } = this;
    if (!lastWrite || !port.isOpen) return true;
    // The library's own drain knows nothing of writes that still wait in its stream.
    const drained = lastWrite
      .then(() => port.isOpen && new Promise((resolve) => port.drain(resolve)))
      .then(() => sleep(BRIDGE_MS));
    if (await endsWithin(DRAIN_MS, drained)) return true;
    // Linux would make the closing wait another 30 s for them.
    if (port.isOpen) port.flush(() => {});
    return false;
  }
}
