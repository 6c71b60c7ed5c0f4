import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { scratch } from './scratch';

/** The board's end of a real pseudo-terminal. */
export class PtyBoard {
  /** What the host has typed at it. */
  received = '';
  parts = [];

  constructor(path = join(scratch(), 'ttyACM0')) {
    this.path = path;
  }

  get sent() {
    return Buffer.concat(this.parts);
  }

  async plugIn() {
    this.socat = spawn('socat', ['-b65536', `PTY,link=${this.path},raw,echo=0`, 'STDIO']);
    this.socat.stdout.on('data', (bytes) => (this.received += bytes.toString('latin1')));
    this.socat.stdin.on('error', () => {});
    await once(this.socat, 'spawn');
    while (!existsSync(this.path)) await sleep(5);
    return this;
  }

  send(data) {
    const bytes = Buffer.from(data);
    this.parts.push(bytes);
    return new Promise((resolve) => this.socat.stdin.write(bytes, resolve));
  }

  async unplug() {
    if (this.socat.kill('SIGKILL')) await once(this.socat, 'exit');
    rmSync(this.path, { force: true });
  }
}
