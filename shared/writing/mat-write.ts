import { concatBytes, utf8 } from '../common/text';
import { CHAR_CLASS, DOUBLE_CLASS, MAT_HEADER_BYTES, MI, NOTES_SUFFIX } from '../reading/files/mat-format';

function element(type: number, data: ArrayBufferView): Uint8Array {
  const bytes = new Uint8Array(8 + Math.ceil(data.byteLength / 8) * 8);
  bytes.set(new Uint8Array(Uint32Array.of(type, data.byteLength).buffer));
  bytes.set(new Uint8Array(data.buffer, data.byteOffset, data.byteLength), 8);
  return bytes;
}

function matrix(name: string, matlabClass: number, shape: [number, number], data: Uint8Array): Uint8Array {
  const parts = [
    element(MI.uint32, Uint32Array.of(matlabClass, 0)),
    element(MI.int32, Int32Array.from(shape)),
    element(MI.int8, utf8(name)),
    data,
  ];
  return element(MI.matrix, concatBytes(parts));
}

/**
 * A MAT level 5 file with one real matrix and its notes, which are ASCII. It is in this machine's byte order, which
 * the header records.
 */
export function matFile(variable: string, rows: number[][], description: string, notes = ''): Uint8Array {
  const header = new Uint8Array(MAT_HEADER_BYTES);
  header.set(utf8(`MATLAB 5.0 MAT-file, ${description}`.padEnd(116)).subarray(0, 116));
  header.set(new Uint8Array(Uint16Array.of(0x0100, 0x4d49).buffer), 124);
  const columns = rows[0]?.length ?? 0;
  const byColumn = Float64Array.from(
    { length: rows.length * columns },
    (_, i) => rows[i % rows.length][Math.floor(i / rows.length)],
  );
  const text = element(MI.uint16, Uint16Array.from(utf8(notes)));
  return concatBytes([
    header,
    matrix(variable, DOUBLE_CLASS, [rows.length, columns], element(MI.double, byColumn)),
    ...(notes ? [matrix(variable + NOTES_SUFFIX, CHAR_CLASS, [1, notes.length], text)] : []),
  ]);
}
