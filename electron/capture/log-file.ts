import {
  closeSync,
  createReadStream,
  existsSync,
  fdatasync,
  fstatSync,
  mkdirSync,
  openSync,
  readSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { HeldLog } from '../../shared/capture-status';
import { unusedName } from '../../shared/text';
import { readRange } from '../files/disk-files';
import { describeFault } from '../files/fault';

/** About eleven minutes of a full 1,000,000 baud line. */
const MOST_HELD_BYTES = 64 * 2 ** 20;
const SYNC_MS = 2000;

export type OpenMode = 'new' | 'append' | 'overwrite';
const FLAGS = { new: 'wx+', append: 'a+', overwrite: 'w+' } as const;

/**
 * A log that is written before anything else happens to the bytes. Each write goes straight to the
 * system, so killing the app loses nothing. Until it can be written, bytes wait in bounded memory.
 */
export class LogFile {
  /** Why bytes are waiting, or null while they are being written. */
  private reason: string | null = 'The log is not open yet.';
  private lastFault = '';
  private descriptor: number | null = null;
  private held: Buffer | null = null;
  private heldBytes = 0;
  private lostBytes = 0;
  /** Where in the file our header begins, and how much we have written from there. */
  private startByte = 0;
  private writtenBytes = 0;
  /** How far the file holds an unbroken copy of the stream. */
  private unbrokenBytes = Number.POSITIVE_INFINITY;
  private moving = false;
  private finished = false;
  private syncedAt = Date.now();
  private mode: OpenMode = 'new';

  constructor(
    public path: string,
    private readonly header: Uint8Array,
    private readonly onFault: (reason: string) => void,
    private readonly mostHeldBytes = MOST_HELD_BYTES,
  ) {
    this.hold(header);
  }

  get holding(): HeldLog | null {
    return this.reason === null
      ? null
      : { reason: this.reason, heldBytes: this.heldBytes, lostBytes: this.lostBytes };
  }

  /** Whether received bytes exist in memory alone. */
  get hasUnsaved(): boolean {
    return this.reason !== null && this.writtenBytes + this.heldBytes > this.header.length;
  }

  open(mode: OpenMode): void {
    this.mode = mode;
    this.retry();
  }

  /** Leaves the log unopened, with its bytes held, and says why. */
  decline(reason: string): void {
    this.reason = reason;
    if (reason !== this.lastFault) this.onFault(reason);
    this.lastFault = reason;
  }

  /** Tries the same place again, as after space has been freed. */
  retry(): void {
    if (this.moving) return;
    try {
      if (this.descriptor === null) {
        mkdirSync(dirname(this.path), { recursive: true });
        this.descriptor = openSync(this.path, FLAGS[this.mode]);
        this.startByte = fstatSync(this.descriptor).size - this.writtenBytes;
      }
    } catch (error) {
      this.fail(error);
      return;
    }
    const waiting = this.held?.subarray(0, this.heldBytes) ?? Buffer.alloc(0);
    if (this.lostBytes > 0)
      this.unbrokenBytes = Math.min(this.unbrokenBytes, this.writtenBytes + waiting.length);
    [this.reason, this.held, this.heldBytes] = [null, null, 0];
    this.write(waiting);
    if (this.finished) this.finish();
  }

  /** Carries the whole log to a path that the user has agreed to: what was written, then what waits. */
  async moveTo(path: string): Promise<void> {
    if (path !== this.path) {
      const written = { start: this.startByte, end: this.startByte + this.writtenBytes - 1 };
      try {
        this.moving = true;
        await writeFile(
          path,
          this.descriptor !== null && this.writtenBytes > 0
            ? createReadStream('', { ...written, fd: this.descriptor, autoClose: false })
            : '',
        );
      } catch (error) {
        this.decline(`The log cannot be moved to ${path}: ${describeFault(error)}.`);
        return;
      } finally {
        this.moving = false;
      }
      this.closeDescriptor();
      this.path = path;
      this.open('append');
    } else this.open(this.writtenBytes > 0 ? 'append' : 'overwrite');
  }

  write(bytes: Uint8Array): void {
    let done = 0;
    try {
      while (this.reason === null && this.descriptor !== null && done < bytes.length) {
        done += writeSync(this.descriptor, bytes, done);
      }
    } catch (error) {
      this.fail(error);
    }
    this.writtenBytes += done;
    if (done < bytes.length) this.hold(bytes.subarray(done));
    else this.syncNowAndThen();
  }

  /** Bytes of the stream, counted from after the header. Empty where the file does not have them. */
  read(start: number, end: number): Uint8Array {
    const from = this.startByte + this.header.length;
    const available = Math.min(this.writtenBytes, this.unbrokenBytes) - this.header.length;
    try {
      return readRange(this.path, from + start, from + Math.min(end, available));
    } catch {
      return new Uint8Array();
    }
  }

  /** No more bytes will come. Any that wait can still be saved. */
  finish(): void {
    this.finished = true;
    this.restoreIfDeleted();
    if (this.reason === null) this.closeDescriptor();
  }

  /** Writes to a deleted file succeed, and would vanish when it is closed. */
  private restoreIfDeleted(): void {
    const old = this.descriptor;
    try {
      if (old === null || this.reason !== null || fstatSync(old).nlink > 0) return;
      mkdirSync(dirname(this.path), { recursive: true });
      const path = existsSync(this.path) ? unusedName(`${this.path}.restored`, existsSync) : this.path;
      const fresh = openSync(path, FLAGS.new);
      const chunk = Buffer.alloc(2 ** 20);
      for (let at = 0, count = 1; count > 0; at += count) {
        count = readSync(old, chunk, 0, chunk.length, at);
        writeFileSync(fresh, chunk.subarray(0, count));
      }
      closeSync(old);
      [this.descriptor, this.path] = [fresh, path];
      this.onFault(`The log was deleted during the capture. It has been put back as ${path}.`);
    } catch (error) {
      this.fail(error);
    }
  }

  private closeDescriptor(): void {
    if (this.descriptor !== null) closeSync(this.descriptor);
    this.descriptor = null;
  }

  private fail(error: unknown): void {
    this.decline(`The log ${this.path} cannot be written: ${describeFault(error)}.`);
  }

  private hold(bytes: Uint8Array): void {
    // The system backs only the pages that are touched.
    this.held ??= Buffer.allocUnsafeSlow(this.mostHeldBytes);
    const fitting = bytes.subarray(0, this.held.length - this.heldBytes);
    this.held.set(fitting, this.heldBytes);
    this.heldBytes += fitting.length;
    this.lostBytes += bytes.length - fitting.length;
  }

  /** Bounds what a power cut can take. It runs off the main thread, and its faults show on the next write. */
  private syncNowAndThen(): void {
    if (this.descriptor === null || Date.now() - this.syncedAt < SYNC_MS) return;
    this.syncedAt = Date.now();
    this.restoreIfDeleted();
    fdatasync(this.descriptor, () => {});
  }
}
