import { concatBytes, utf8 } from '../common/text';
import { DOUBLE_CLASS, MAT_HEADER_BYTES, MI } from '../reading/files/mat-format';

function element(type: number, data: ArrayBufferView): Uint8Array {
  const bytes = new Uint8Array(8 + Math.ceil(data.byteLength / 8) * 8);
  bytes.set(new Uint8Array(Uint32Array.of(type, data.byteLength).buffer));
  bytes.set(new Uint8Array(data.buffer, data.byteOffset, data.byteLength), 8);
  return bytes;
}

/** A MAT level 5 file with one real matrix, in this machine's byte order, which the header records. */
export function matFile(variable: string, rows: number[][], description: string): Uint8Array {
  const header = new Uint8Array(MAT_HEADER_BYTES);
  header.set(utf8(`MATLAB 5.0 MAT-file, ${description}`.padEnd(116)).subarray(0, 116));
  header.set(new Uint8Array(Uint16Array.of(0x0100, 0x4d49).buffer), 124);
  const columns = rows[0]?.length ?? 0;
  const byColumn = Float64Array.from(
    { length: rows.length * columns },
    (_, i) => rows[i % rows.length][Math.floor(i / rows.length)],
  );
  const matrix = concatBytes([
    element(MI.uint32, Uint32Array.of(DOUBLE_CLASS, 0)),
    element(MI.int32, Int32Array.of(rows.length, columns)),
    element(MI.int8, utf8(variable)),
    element(MI.double, byColumn),
  ]);
  return concatBytes([header, element(MI.matrix, matrix)]);
}
