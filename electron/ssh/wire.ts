/** SSH's way of writing numbers and strings (RFC 4251), which key files and SFTP share. */

/** The length of an Ed25519 key's seed, and of its public point. */
export const ED25519_BYTES = 32;

export function uint32(value: number): Buffer {
  const bytes = Buffer.allocUnsafe(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

export function uint64(value: number): Buffer {
  return Buffer.concat([uint32(Math.floor(value / 2 ** 32)), uint32(value % 2 ** 32)]);
}

/** Each with its length before it. */
export function strings(...parts: (Uint8Array | string)[]): Buffer {
  return Buffer.concat(
    parts.flatMap((part) => [
      uint32(Buffer.byteLength(part)),
      typeof part === 'string' ? Buffer.from(part) : part,
    ]),
  );
}

/** Every read throws a `RangeError` if the bytes end first. */
export class WireReader {
  constructor(public rest: Buffer) {}

  uint32(): number {
    return this.take(4).readUInt32BE();
  }

  uint64(): number {
    return this.uint32() * 2 ** 32 + this.uint32();
  }

  string(): Buffer {
    return this.take(this.uint32());
  }

  private take(count: number): Buffer {
    if (count > this.rest.length) throw new RangeError('it is cut short');
    const taken = this.rest.subarray(0, count);
    this.rest = this.rest.subarray(count);
    return taken;
  }
}
