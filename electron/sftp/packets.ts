import type { Duplex } from 'node:stream';
import { uint32, WireReader } from '../ssh/wire';

/** Version 3 of SFTP. The SSH library speaks it too, but it spoils every name that is not UTF-8. */
export const REQUEST = {
  ...{ open: 3, close: 4, read: 5, write: 6, setstat: 9, opendir: 11, readdir: 12 },
  ...{ unlink: 13, mkdir: 14, rmdir: 15, realpath: 16, stat: 17, rename: 18 },
};
export const ANSWER = { status: 101, handle: 102, data: 103, name: 104, attributes: 105 };
const GREETING = { ours: 1, theirs: 2, version: 3 };
const STATUS = { ok: 0, end: 1 };
const HEAD_BYTES = 9;
/** Servers send at most a quarter of this. More is the text of a login script, read as a length. */
const LARGEST_BYTES = 2 ** 20;

type Settle = (answer: { type: number; body: WireReader } | null) => void;

/** Requests and their answers. Every request fails, and none hangs, once the channel is gone. */
export class Packets {
  lost = false;
  /** Resolves to whether the far end is an SFTP server. */
  readonly greeted: Promise<boolean>;
  private greet: (isServer: boolean) => void = () => {};
  private readonly pending = new Map<number, Settle>();
  private lastId = 0;
  private unread: Buffer = Buffer.alloc(0);

  constructor(private readonly channel: Duplex) {
    this.greeted = new Promise((resolve) => (this.greet = resolve));
    channel.on('data', (bytes) => this.receive(bytes));
    for (const event of ['end', 'error', 'close']) channel.on(event, () => this.lose());
    this.send(GREETING.ours, GREETING.version, []);
  }

  /** Null at the end of a file or folder. Throws the server's words if it refuses. */
  async ask(request: number, parts: Uint8Array[], expected: number): Promise<WireReader | null> {
    const answer = await new Promise<Parameters<Settle>[0]>((settle) => {
      if (this.lost) return settle(null);
      this.lastId = (this.lastId + 1) >>> 0;
      this.pending.set(this.lastId, settle);
      this.send(request, this.lastId, parts);
    });
    if (!answer) throw new Error('the connection was lost');
    const { type, body } = answer;
    const status = type === ANSWER.status ? body.uint32() : STATUS.ok;
    if (status === STATUS.end) return null;
    if (status !== STATUS.ok)
      throw new Error((body.rest.length > 0 && String(body.string())) || `failure ${status}`);
    if (type !== expected) throw new Error("the server's answer does not fit the request");
    return body;
  }

  private send(type: number, id: number, parts: Uint8Array[]): void {
    const packet = Buffer.concat([uint32(0), Buffer.of(type), uint32(id), ...parts]);
    packet.writeUInt32BE(packet.length - 4);
    this.channel.write(packet);
  }

  private receive(bytes: Buffer): void {
    if (this.lost) return;
    this.unread = this.unread.length > 0 ? Buffer.concat([this.unread, bytes]) : bytes;
    while (this.unread.length >= 4) {
      const end = 4 + this.unread.readUInt32BE();
      if (end < HEAD_BYTES || end > LARGEST_BYTES) this.lose();
      if (this.lost || this.unread.length < end) return;
      const [type, id] = [this.unread[4], this.unread.readUInt32BE(5)];
      const body = new WireReader(this.unread.subarray(HEAD_BYTES, end));
      this.unread = this.unread.subarray(end);
      this.greet(type === GREETING.theirs);
      this.pending.get(id)?.({ type, body });
      this.pending.delete(id);
    }
  }

  private lose(): void {
    this.lost = true;
    this.greet(false);
    for (const settle of this.pending.values()) settle(null);
    this.pending.clear();
  }
}
