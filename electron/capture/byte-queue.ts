/** Bytes that wait their turn, in bounded memory. Those that do not fit are counted. */
export class ByteQueue {
  length = 0;
  lostBytes = 0;
  private store: Buffer | null = null;

  constructor(private readonly mostBytes: number) {}

  /** It stays as it is until the next `drop`. */
  get waiting(): Uint8Array {
    return this.store?.subarray(0, this.length) ?? new Uint8Array();
  }

  push(bytes: Uint8Array): void {
    // The system backs only the pages that are touched.
    this.store ??= Buffer.allocUnsafeSlow(this.mostBytes);
    const fitting = bytes.subarray(0, this.mostBytes - this.length);
    this.store.set(fitting, this.length);
    this.length += fitting.length;
    this.lostBytes += bytes.length - fitting.length;
  }

  drop(count: number): void {
    this.store?.copyWithin(0, count, this.length);
    this.length -= count;
  }

  /** Gives back the memory of an empty queue. */
  shrink(): void {
    if (this.length === 0) this.store = null;
  }
}
