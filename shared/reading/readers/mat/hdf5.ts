/// <reference path="./jsfive.d.ts" />
import type { Dataset, Group } from 'jsfive';
import { InputError } from '../../../common/errors';
import { LIMITS } from '../../../common/limits';
import { formatBytes } from '../../../common/text';
import { inflate } from '../../files/inflate';
import { isHdf5 } from '../../files/signatures';
import { checkValueCount } from '../columns-as-text';
import { nestingGuard } from '../samples/variables';
import type { MatValue } from './mat-value';

/** MATLAB's own header stands before the HDF5 file, whose addresses count from after it. */
const HEADER_BYTES = 512;
const DEFLATE_FILTER = 1;
const USUAL_CHUNK_VALUES = 2 ** 18;
const LAYOUT = { message: 8, compact: 0, contiguous: 1 } as const;
const PLAIN_CLASS = /^(|double|single|u?int\d+|logical|char|struct|cell|canonical empty)$/;
const ARRAYS = {
  f8: Float64Array,
  f4: Float32Array,
  i1: Int8Array,
  u1: Uint8Array,
  i2: Int16Array,
  u2: Uint16Array,
  i4: Int32Array,
  u4: Uint32Array,
  i8: BigInt64Array,
  u8: BigUint64Array,
};

const sizeOf = (shape: number[]): number => shape.reduce((product, size) => product * size, 1);
const isGroup = (node: Group | Dataset): node is Group => '_links' in node;

function typeOf(dataset: Dataset): string {
  try {
    return String(dataset.dtype);
  } catch {
    return 'compound';
  }
}

class Walk {
  private readonly guard = nestingGuard();
  private valueCount = 0;

  constructor(
    private readonly buffer: ArrayBuffer,
    private readonly root: Group,
  ) {}

  valuesIn(node: Group | Dataset, path: string[]): MatValue[] {
    this.guard(path);
    const className = String(node.attrs.MATLAB_class ?? '').replaceAll('\0', '');
    if (!PLAIN_CLASS.test(className)) return [{ path, kind: 'object', className }];
    if (node.attrs.MATLAB_empty || node.attrs.MATLAB_sparse) return [];
    if (isGroup(node)) {
      // Octave wraps each variable in a group.
      if (node.attrs.OCTAVE_NEW_FORMAT) return this.valuesIn(node.get('value'), path);
      return node.keys.flatMap((key) =>
        key.startsWith('#') ? [] : this.valuesIn(node.get(key), [...path, key]),
      );
    }
    const type = typeOf(node);
    if (type === 'compound') return [{ path, kind: 'object', className: 'complex' }];
    if (type.startsWith('REFERENCE')) return this.referredTo(node, path, className === 'cell');
    if (!/^[<>|][fiu]\d$/.test(type)) return [];
    const real = this.numbers(node, type);
    if (className === 'char')
      return [{ path, kind: 'text', text: Array.from(real, (code) => String.fromCharCode(code)).join('') }];
    return [{ path, kind: 'numbers', shape: node.shape.toReversed(), real }];
  }

  /** A cell, or one field of an array of structs, lists the addresses of its contents. */
  private referredTo(list: Dataset, path: string[], isCell: boolean): MatValue[] {
    const store = this.root.get('#refs#') as Group;
    const keys = new Map(Object.entries(store._links).map(([key, address]) => [address, key]));
    const at = isCell ? -1 : -2;
    return Array.from(this.numbers(list, '<u8')).flatMap((address, index) =>
      this.valuesIn(store.get(keys.get(address) ?? '#'), path.with(at, `${path.at(at)}_${index + 1}`)),
    );
  }

  /** The library reads neither references nor the compact layout, in which MATLAB keeps every small array. */
  private numbers(dataset: Dataset, type: string): Float64Array {
    const count = sizeOf(dataset.shape);
    this.valueCount += count;
    checkValueCount(this.valueCount);
    const view = new DataView(this.buffer);
    const at = dataset._dataobjects.find_msg_type(LAYOUT.message)[0].get('offset_to_message') ?? 0;
    const layout = view.getUint8(at) >= 3 && !type.startsWith('>') ? view.getUint8(at + 1) : null;
    let stored: Iterable<number | bigint>;
    if (layout === LAYOUT.compact || layout === LAYOUT.contiguous) {
      const start = layout === LAYOUT.compact ? at + 4 : Number(view.getBigUint64(at + 2, true));
      const Typed = ARRAYS[type.slice(1) as keyof typeof ARRAYS];
      stored = new Typed(this.buffer.slice(start, start + count * Typed.BYTES_PER_ELEMENT));
    } else {
      // The library steps through all of a chunk's stated size, which damage can make vast.
      if (sizeOf(dataset._dataobjects.chunks ?? []) > Math.max(4 * count, USUAL_CHUNK_VALUES))
        throw new RangeError('bad chunk');
      stored = dataset.value;
    }
    const numbers = Float64Array.from(stored, Number);
    if (numbers.length !== count) throw new RangeError('cut short');
    return numbers;
  }
}

/** The contents of a version 7.3 MAT file, or of the plain HDF5 file that Octave writes. */
export async function readHdf5(bytes: Uint8Array): Promise<MatValue[]> {
  const { File, Filters } = await import('jsfive');
  let unpacked = 0;
  // The library's own filter unpacks without limit.
  Filters.set(DEFLATE_FILTER, (packed) => {
    const chunk = inflate(new Uint8Array(packed), 'zlib', (_, size) => {
      if (unpacked + size > LIMITS.unpackedBytes)
        throw new InputError(`it unpacks to more than the limit of ${formatBytes(LIMITS.unpackedBytes)}.`);
    });
    unpacked += chunk.length;
    return chunk.buffer;
  });
  const { buffer } = new Uint8Array(bytes.subarray(isHdf5(bytes) ? 0 : HEADER_BYTES));
  const root = new File(buffer);
  return new Walk(buffer, root).valuesIn(root, []);
}
