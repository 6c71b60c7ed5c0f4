import { ArrivalLog } from '../../shared/scope/arrivals';

/** About five minutes of a full 1,000,000 baud line. */
const RECENT_BYTES = 32 * 2 ** 20;

/** The latest bytes received, by their offset among all bytes since start-up. Older ones are in the logs. */
export class Tape {
  length = 0;
  readonly arrivals = new ArrivalLog();
  private readonly ring = new Uint8Array(RECENT_BYTES);

  get oldest(): number {
    return Math.max(0, this.length - this.ring.length);
  }

  append(bytes: Uint8Array): void {
    this.arrivals.note(this.length, this.length + bytes.length, performance.now() / 1000);
    for (let done = 0; done < bytes.length; ) {
      const at = this.length % this.ring.length;
      const part = bytes.subarray(done, done + this.ring.length - at);
      this.ring.set(part, at);
      done += part.length;
      this.length += part.length;
    }
  }

  /** Some bytes from `start`, which must not be before `oldest`; maybe fewer than asked for. */
  read(start: number, end: number): Uint8Array {
    const at = start % this.ring.length;
    return this.ring.slice(at, at + Math.max(0, Math.min(end, this.length) - start));
  }
}
