import { InputError } from '../../../common/errors';
import { LIMITS } from '../../../common/limits';
import { formatBytes } from '../../../common/text';
import { inflate } from '../../files/inflate';
import { MAT_HEADER_BYTES, MI } from '../../files/mat-format';
import { checkValueCount } from '../columns-as-text';
import { nestingGuard } from '../samples/variables';
import type { MatValue } from './mat-value';

interface Element {
  type: number;
  data: DataView;
}

type Getter =
  `get${'Int8' | 'Uint8' | 'Int16' | 'Uint16' | 'Int32' | 'Uint32' | 'Float32' | 'Float64' | 'BigInt64' | 'BigUint64'}`;

/** MATLAB stores a matrix of any class in the smallest type that holds its values. The last three are text. */
const STORAGE: Record<number, [Getter, number] | undefined> = {
  1: ['getInt8', 1],
  2: ['getUint8', 1],
  3: ['getInt16', 2],
  4: ['getUint16', 2],
  5: ['getInt32', 4],
  6: ['getUint32', 4],
  7: ['getFloat32', 4],
  9: ['getFloat64', 8],
  12: ['getBigInt64', 8],
  13: ['getBigUint64', 8],
  16: ['getUint8', 1],
  17: ['getUint16', 2],
  18: ['getUint32', 4],
};
const CLASS = {
  cell: 1,
  struct: 2,
  object: 3,
  char: 4,
  firstNumeric: 6,
  lastNumeric: 15,
  opaque: 17,
} as const;
const COMPLEX_FLAG = 0x800;

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
const bytesOf = (view: DataView): Uint8Array => new Uint8Array(view.buffer, view.byteOffset, view.byteLength);

const textOf = (view: DataView): string => new TextDecoder().decode(bytesOf(view));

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

/** Reads matrices, and those inside structs and cells, within the limits for a whole file. */
class Matrices {
  private readonly guard = nestingGuard();
  private valueCount = 0;

  constructor(private readonly little: boolean) {}

  /** One that is inside another has no name of its own, and is given its `place`. */
  read({ type, data }: Element, place?: string[]): MatValue[] {
    if (type !== MI.matrix || data.byteLength === 0) return [];
    const elements = elementsOf(data, this.little);
    const next = (): Element => elements.next().value;
    const flags = next().data.getUint32(0, this.little);
    const kind = flags & 0xff;
    const shape = kind === CLASS.opaque ? [] : [...this.numbers(next())];
    const name = textOf(next().data);
    const path = place ?? [name];
    // MATLAB keeps the contents of all objects in one last matrix with no name.
    if (!place && !name) return [];
    this.guard(path);
    if (kind === CLASS.opaque) next();
    if (kind === CLASS.opaque || kind === CLASS.object)
      return [{ path, kind: 'object', className: textOf(next().data) }];
    if (kind === CLASS.cell || kind === CLASS.struct) {
      const fields = kind === CLASS.struct ? this.fieldNames(next(), next()) : null;
      const isArray = !fields || shape.some((size) => size > 1);
      const found: MatValue[][] = [];
      for (const inner of elements) {
        const [index, count] = [found.length, fields?.length ?? 1];
        const own = isArray ? path.with(-1, `${path.at(-1)}_${Math.floor(index / count) + 1}`) : path;
        this.guard(own);
        found.push(this.read(inner, fields ? [...own, fields[index % count]] : own));
      }
      return found.flat();
    }
    if (kind === CLASS.char) return [{ path, kind: 'text', text: this.text(next()) }];
    if (kind < CLASS.firstNumeric || kind > CLASS.lastNumeric) return [];
    const real = this.numbers(next());
    if (real.length !== shape.reduce((product, size) => product * size, 1)) throw new RangeError('bad shape');
    return [
      {
        path,
        kind: 'numbers',
        shape,
        real,
        imaginary: flags & COMPLEX_FLAG ? this.numbers(next()) : undefined,
      },
    ];
  }

  private numbers({ type, data }: Element): Float64Array {
    const storage = STORAGE[type];
    if (!storage) throw new RangeError('bad type');
    const [get, size] = storage;
    this.valueCount += data.byteLength / size;
    checkValueCount(this.valueCount);
    return new Float64Array(data.byteLength / size).map((_, i) => Number(data[get](size * i, this.little)));
  }

  private text(element: Element): string {
    if (STORAGE[element.type]?.[1] === 1) return textOf(element.data);
    return Array.from(this.numbers(element), (code) => String.fromCharCode(code)).join('');
  }

  private fieldNames(length: Element, { data }: Element): string[] {
    const [size] = this.numbers(length);
    const count = size > 0 ? Math.min(LIMITS.variables, data.byteLength / size) : 0;
    return Array.from(
      { length: count },
      (_, k) => textOf(viewOf(bytesOf(data).subarray(k * size, (k + 1) * size))).split('\0')[0],
    );
  }
}

function adler32(bytes: Uint8Array): number {
  let [low, high] = [1, 0];
  for (let i = 0; i < bytes.length; i++) {
    low = (low + bytes[i]) % 65_521;
    high = (high + low) % 65_521;
  }
  return high * 65_536 + low;
}

/** The contents of a MAT file of version 5 to 7, compressed or not. */
export function readLevel5(bytes: Uint8Array): MatValue[] {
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
  const matrices = new Matrices(little);
  const found: MatValue[][] = [];
  for (const outer of elementsOf(viewOf(bytes.subarray(MAT_HEADER_BYTES)), little))
    found.push(matrices.read(outer.type === MI.compressed ? unpack(outer.data) : outer));
  return found.flat();
}
