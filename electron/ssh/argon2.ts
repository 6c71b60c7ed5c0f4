import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { Worker } from 'node:worker_threads';
import { library } from '../network/library';

export interface Argon2Work {
  flavour: string;
  salt: Uint8Array;
  memoryKiB: number;
  passes: number;
  lanes: number;
}

const CALL = `
const { parentPort, workerData } = require('node:worker_threads');
exports[workerData.flavour](workerData.options).then((hash) => parentPort.postMessage(hash));`;

/** It is slow on purpose, so it runs in a thread of its own: this one may be reading a port. */
export async function argon2(password: Uint8Array, work: Argon2Work, hashLength: number): Promise<Buffer> {
  const { flavour, salt, memoryKiB: memorySize, passes: iterations, lanes: parallelism } = work;
  const options = { password, salt, memorySize, iterations, parallelism, hashLength, outputType: 'binary' };
  // A thread cannot load a file from the packaged app's archive, so it is handed the text.
  const source = await readFile(library.resolve('hash-wasm/dist/argon2.umd.min.js'), 'utf8');
  const worker = new Worker(`${source};${CALL}`, { eval: true, workerData: { flavour, options } });
  const [hash] = await once(worker, 'message');
  return Buffer.from(hash);
}
