import type { HeldLog } from '../../shared/link/capture-status';
import { readRange } from '../files/disk';
import { inBackground } from '../files/disk-work';
import { describeFault } from '../files/fault';
import { ByteQueue } from './byte-queue';
import { type OpenLog, type OpenMode, openLog } from './open-log';
import { SpareCopy } from './spare-copy';

/** About eleven minutes of a full 1,000,000 baud line. */
const MOST_HELD_BYTES = 64 * 2 ** 20;
const COPY_BYTES = 2 ** 20;
const SYNC_MS = 2000;
/** A drive that leaves bytes waiting for this long is a slow one. */
export const SLOW_MS = 100;

/**
 * A log whose bytes are handed to the system as they come, on another thread, so that a slow drive never holds
 * up the port. Until they are taken they wait in bounded memory, and if that is slow, in a spare copy too.
 */
export class LogFile {
  /** Why bytes cannot be written, or null. */
  private reason: string | null = null;
  private lastFault = '';
  private mode: OpenMode = 'new';
  private opened: OpenLog | null = null;
  private readonly queue: ByteQueue;
  /** Where in the file our header begins, and how much we have written from there. */
  private startByte = 0;
  private writtenBytes = 0;
  /** How far the file holds an unbroken copy of the stream. */
  private unbrokenBytes = Number.POSITIVE_INFINITY;
  private finished = false;
  /** All that touches the file happens in this one line of tasks. */
  private work: Promise<void> = Promise.resolve();
  private flushIsDue = false;
  private syncedAt = Date.now();
  private slowTimer: NodeJS.Timeout | undefined;
  private spare: SpareCopy | null = null;

  constructor(
    public path: string,
    private readonly header: Uint8Array,
    private readonly onNews: (text: string) => void,
    mostHeldBytes = MOST_HELD_BYTES,
  ) {
    this.queue = new ByteQueue(mostHeldBytes);
    this.queue.push(header);
  }

  get holding(): HeldLog | null {
    const { reason, queue } = this;
    return reason === null ? null : { reason, heldBytes: queue.length, lostBytes: queue.lostBytes };
  }

  /** Whether received bytes exist in memory alone. */
  get hasUnsaved(): boolean {
    return this.reason !== null && this.writtenBytes + this.queue.length > this.header.length;
  }

  /** Resolves once all that has been asked so far is done, or has failed. */
  settled(): Promise<void> {
    return this.work;
  }

  open(mode: OpenMode): Promise<void> {
    return this.inTurn(() => this.resume(mode));
  }

  /** Leaves the log unopened, with its bytes held, and says why. */
  decline(reason: string): void {
    this.reason = reason;
    if (reason !== this.lastFault) this.onNews(reason);
    this.lastFault = reason;
  }

  /** Tries the same place again, as after space has been freed. */
  retry(): Promise<void> {
    return this.inTurn(() => this.resume(this.mode));
  }

  /** Carries the whole log to a path that the user has agreed to: what was written, then what waits. */
  moveTo(path: string): Promise<void> {
    return this.inTurn(async () => {
      try {
        if (path !== this.path || !this.opened) await this.carry(path, 'overwrite', this.startByte);
      } catch (error) {
        return this.decline(`The log cannot be moved to ${path}: ${describeFault(error)}.`);
      }
      await this.resume('append');
    });
  }

  write(bytes: Uint8Array): void {
    const { queue } = this;
    const lostBefore = queue.lostBytes;
    queue.push(bytes);
    this.spare?.add(bytes);
    if (queue.lostBytes > 0 && lostBefore === 0) {
      this.unbrokenBytes = this.writtenBytes + queue.length;
      this.onNews(`${this.path} has fallen so far behind that bytes are now being lost.`);
    }
    if (this.reason !== null) return;
    this.watchForSlowness(SLOW_MS);
    if (this.flushIsDue) return;
    this.flushIsDue = true;
    void this.inTurn(async () => {
      this.flushIsDue = false;
      if (this.reason === null) await this.flush();
    });
  }

  /** Bytes of the stream, counted from after the header. Empty where the file does not have them. */
  read(start: number, end: number): Promise<Uint8Array> {
    const from = this.startByte + this.header.length;
    const available = Math.min(this.writtenBytes, this.unbrokenBytes) - this.header.length;
    return inBackground(readRange(this.path, from + start, from + Math.min(end, available))).catch(
      () => new Uint8Array(),
    );
  }

  /** No more bytes will come. Any that wait can still be saved. */
  finish(): Promise<void> {
    this.finished = true;
    return this.inTurn(async () => {
      if (this.reason === null) await this.flush();
    });
  }

  private inTurn(task: () => Promise<void>): Promise<void> {
    this.work = this.work
      .then(task)
      .catch((error) => this.decline(`The log ${this.path} cannot be written: ${describeFault(error)}.`));
    return this.work;
  }

  private async resume(mode: OpenMode): Promise<void> {
    this.mode = mode;
    if (this.finished && this.writtenBytes > 0 && !this.opened && this.queue.length === 0) this.reason = null;
    else {
      if (!this.opened) await this.carry(this.path, mode, 0);
      await this.flush();
    }
  }

  /** Opens a file, and copies into it what the present one holds from `fromByte` on. */
  private async carry(path: string, mode: OpenMode, fromByte: number): Promise<void> {
    const [old, fresh] = [this.opened, await openLog(path, mode)];
    try {
      const endByte = this.startByte + this.writtenBytes;
      for (let at = fromByte; old && at < endByte; ) {
        const chunk = Buffer.alloc(Math.min(COPY_BYTES, endByte - at));
        const { bytesRead } = await old.file.read(chunk, 0, chunk.length, at);
        if (bytesRead === 0) throw new Error('what was written can no longer be read');
        await fresh.file.appendFile(chunk.subarray(0, bytesRead));
        at += bytesRead;
      }
    } catch (error) {
      await fresh.close();
      throw error;
    }
    this.startByte = fresh.startByte + (old ? this.startByte - fromByte : 0);
    [this.opened, this.path] = [fresh, fresh.path];
    if (fresh.note) this.onNews(fresh.note);
    await old?.close().catch(() => {});
  }

  private async flush(): Promise<void> {
    const { queue, opened } = this;
    if (!opened) return;
    const beganAt = performance.now();
    // What comes meanwhile has a turn of its own, unless the log is held and nobody else will ask.
    for (let leftBytes = queue.length; leftBytes > 0 || (this.reason !== null && queue.length > 0); ) {
      const { bytesWritten } = await opened.file.write(queue.waiting);
      queue.drop(bytesWritten);
      this.writtenBytes += bytesWritten;
      leftBytes -= bytesWritten;
    }
    [this.reason, this.lastFault] = [null, ''];
    // In a flood the queue is never empty, but all that is left has come since this turn began.
    const patienceMs = SLOW_MS - (performance.now() - beganAt);
    if (queue.length > 0 && patienceMs < SLOW_MS / 2) return;
    const dropped = this.dropSpareCopy();
    if (queue.length > 0) this.watchForSlowness(patienceMs);
    await dropped;
    if (queue.length > 0) return;
    if (this.finished) await this.close();
    else if (Date.now() - this.syncedAt > SYNC_MS) await this.sync();
  }

  private watchForSlowness(patienceMs: number): void {
    this.slowTimer ??= setTimeout(() => this.keepSpareCopy(), patienceMs).unref();
  }

  private keepSpareCopy(): void {
    const atByte = this.opened ? this.startByte + this.writtenBytes : null;
    this.spare = new SpareCopy({ path: this.path, atByte }, this.queue.waiting);
  }

  private async dropSpareCopy(): Promise<void> {
    const { spare } = this;
    clearTimeout(this.slowTimer);
    [this.slowTimer, this.spare] = [undefined, null];
    await spare?.discard();
  }

  private async close(): Promise<void> {
    await this.restoreIfDeleted();
    const { opened } = this;
    this.opened = null;
    this.queue.shrink();
    await opened?.close();
  }

  /** Writes to a deleted file succeed, and would vanish when it is closed. */
  private async restoreIfDeleted(): Promise<void> {
    if (!this.opened || (await this.opened.file.stat()).nlink > 0) return;
    await this.carry(this.path, 'new', 0);
    this.onNews(`The log was deleted during the capture. It has been put back as ${this.path}.`);
  }

  /** Bounds what a power cut can take. Writing goes on meanwhile, and shows any fault. */
  private async sync(): Promise<void> {
    await this.restoreIfDeleted();
    this.syncedAt = Number.POSITIVE_INFINITY;
    const done = (): void => {
      this.syncedAt = Date.now();
    };
    this.opened?.file.datasync().then(done, done);
  }
}
