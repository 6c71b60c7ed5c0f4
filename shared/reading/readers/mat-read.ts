import { InputError } from '../../common/errors';
import { LIMITS } from '../../common/limits';
import { formatBytes } from '../../common/text';
import { inflate } from '../files/inflate';
import { MAT_HEADER_BYTES, MI } from '../files/mat-format';

export interface MatMatrix {
  name: string;
  rows: number[][];
}

interface Element {
  type: number;
  data: DataView;
}

type Getter =
  'getInt8' | 'getUint8' | 'getInt16' | 'getUint16' | 'getInt32' | 'getUint32' | 'getFloat32' | 'getFloat64';

/** MATLAB stores a double matrix in the smallest type that holds its values. */
const STORAGE: Record<number, [Getter, number] | undefined> = {
  1: ['getInt8', 1],
  2: ['getUint8', 1],
  3: ['getInt16', 2],
  4: ['getUint16', 2],
  5: ['getInt32', 4],
  6: ['getUint32', 4],
  7: ['getFloat32', 4],
  9: ['getFloat64', 8],
};
const [DOUBLE_CLASS, SINGLE_CLASS, COMPLEX_FLAG] = [6, 7, 0x800];
/** Larger matrices are raw data and no fff table, and are passed over unread. */
const MOST_ROWS = 100_000;

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
const bytesOf = (view: DataView): Uint8Array => new Uint8Array(view.buffer, view.byteOffset, view.byteLength);

export function matDescription(bytes: Uint8Array): string {
  return String.fromCharCode(...bytes.subarray(0, 116));
}

function* elementsOf(view: DataView, little: boolean): Generator<Element> {
  for (let at = 0; at < view.byteLength; ) {
    const tag = view.getUint32(at, little);
    const small = tag >>> 16;
    const [start, size] = small ? [at + 4, small] : [at + 8, view.getUint32(at + 4, little)];
    if (tag === 0 || start + size > view.byteLength) throw new RangeError('bad element');
    const type = tag & 0xffff;
    yield { type, data: new DataView(view.buffer, view.byteOffset + start, size) };
    at = small ? at + 8 : start + (type === MI.compressed ? size : Math.ceil(size / 8) * 8);
  }
}

function readMatrix(view: DataView, little: boolean): MatMatrix[] {
  const flagBits = view.getUint32(8, little);
  if (![DOUBLE_CLASS, SINGLE_CLASS].includes(flagBits & 0xff) || flagBits & COMPLEX_FLAG) return [];
  const [, shape, name, real] = elementsOf(view, little);
  const [height, width] = [0, 4].map((at) => shape.data.getInt32(at, little));
  const storage = STORAGE[real.type];
  if (!storage || shape.data.byteLength !== 8 || height > MOST_ROWS || width > LIMITS.columns) return [];
  const [get, size] = storage;
  const rows = Array.from({ length: height }, (_, row) =>
    Array.from({ length: width }, (_, column) => real.data[get](size * (column * height + row), little)),
  );
  return [{ name: new TextDecoder().decode(bytesOf(name.data)), rows }];
}

function adler32(bytes: Uint8Array): number {
  let [low, high] = [1, 0];
  for (let i = 0; i < bytes.length; i++) {
    low = (low + bytes[i]) % 65_521;
    high = (high + low) % 65_521;
  }
  return high * 65_536 + low;
}

/** The real, two-dimensional matrices in a MAT level 5 file, compressed or not. */
export function readMat(bytes: Uint8Array): MatMatrix[] {
  if (matDescription(bytes).startsWith('MATLAB 7.3')) {
    throw new InputError("it is a version 7.3 MAT file. Save it again with save(..., '-v7').");
  }
  const little = bytes[126] === 0x49;
  let unpacked = 0;
  const unpack = (packed: DataView): Element => {
    const inner = inflate(bytesOf(packed), 'zlib', ([first], size) => {
      const declared = first.length >= 8 ? viewOf(first).getUint32(4, little) : 0;
      if (unpacked + Math.max(size, declared) > LIMITS.unpackedBytes) {
        throw new InputError(`it unpacks to more than the limit of ${formatBytes(LIMITS.unpackedBytes)}.`);
      }
    });
    unpacked += inner.length;
    if (adler32(inner) !== packed.getUint32(packed.byteLength - 4)) throw new RangeError('bad checksum');
    const [first] = elementsOf(viewOf(inner), little);
    return first;
  };
  try {
    return [...elementsOf(viewOf(bytes.subarray(MAT_HEADER_BYTES)), little)].flatMap((outer) => {
      const { type, data } = outer.type === MI.compressed ? unpack(outer.data) : outer;
      return type === MI.matrix && data.byteLength > 0 ? readMatrix(data, little) : [];
    });
  } catch (error) {
    throw error instanceof InputError ? error : new InputError('it is a damaged or incomplete MAT file.');
  }
}
