import { execFile } from 'node:child_process';
import { Duplex } from 'node:stream';
import { type BaseAgent, createAgent, type GetStreamCallback, OpenSSHAgent } from 'ssh2';

const WINDOWS_AGENT = '\\\\.\\pipe\\openssh-ssh-agent';
const LENGTH_BYTES = 4;

/** ssh2 starts its helper program with `spawn`, which cannot see into the packaged app's archive. `execFile` can. */
function askPageant(request: Buffer): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const helper = execFile(
      require.resolve('ssh2/util/pagent.exe'),
      [String(request.length)],
      { encoding: 'buffer', windowsHide: true },
      (error, reply) => (error ? reject(error) : resolve(reply)),
    );
    helper.stdin?.on('error', () => {}).end(request);
  });
}

class Pageant extends OpenSSHAgent {
  override getStream(give: GetStreamCallback): void {
    let request = Buffer.alloc(0);
    const stream = new Duplex({
      read: () => {},
      final: (done) => {
        stream.push(null);
        done();
      },
      write: (bytes: Buffer, _encoding, done) => {
        request = Buffer.concat([request, bytes]);
        if (request.length < LENGTH_BYTES || request.length < LENGTH_BYTES + request.readUInt32BE())
          return done();
        askPageant(request).then((reply) => {
          stream.push(reply);
          done();
        }, done);
        request = Buffer.alloc(0);
      },
    });
    give(
      null,
      stream.on('error', () => {}),
    );
  }
}

/** The agents to try, in order. One that is not running is passed over. */
export function agents(): (string | BaseAgent)[] {
  const named = process.env.SSH_AUTH_SOCK ? [process.env.SSH_AUTH_SOCK] : [];
  return process.platform === 'win32' ? [...new Set([...named, WINDOWS_AGENT]), new Pageant('')] : named;
}

/** The first that answers and holds a key, or else the first that answers. */
export async function runningAgent(): Promise<BaseAgent | undefined> {
  let empty: BaseAgent | undefined;
  for (const named of agents()) {
    const agent = typeof named === 'string' ? createAgent(named) : named;
    const keys = await new Promise<unknown[] | undefined>((resolve) =>
      agent.getIdentities((_error, found) => resolve(found)),
    );
    if (keys?.length) return agent;
    if (keys) empty ??= agent;
  }
  return empty;
}
