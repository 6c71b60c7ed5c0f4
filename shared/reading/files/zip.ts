import { buf as crc32 } from 'crc-32';
import { InputError } from '../../common/errors';
import { LIMITS } from '../../common/limits';
import { formatBytes, printable } from '../../common/text';
import { inflate } from './inflate';
import { fileFromBytes, folderOf, isClutter, type SourceFile, stemOf } from './source-file';

interface Entry {
  name: string;
  encrypted: boolean;
  method: number;
  crc: number;
  packedBytes: number;
  bytes: number;
  headerAt: number;
}

const END_OF_DIRECTORY = 0x06054b50;
const [STORED, DEFLATED] = [0, 8];

// The directory is read here because fflate's reader checks neither checksums nor declared sizes.
function readDirectory(zip: Uint8Array, view: DataView): Entry[] {
  let end = zip.length - 22;
  while (view.getUint32(end, true) !== END_OF_DIRECTORY) end--;
  const count = view.getUint16(end + 10, true);
  if (count > LIMITS.files) throw new InputError(`it holds more than the limit of ${LIMITS.files} files.`);
  let at = view.getUint32(end + 16, true);
  return Array.from({ length: count }, () => {
    const start = at;
    const [short, long] = [
      (o: number) => view.getUint16(start + o, true),
      (o: number) => view.getUint32(start + o, true),
    ];
    at += 46 + short(28) + short(30) + short(32);
    return {
      name: new TextDecoder().decode(zip.subarray(start + 46, start + 46 + short(28))).replaceAll('\\', '/'),
      encrypted: (short(8) & 1) === 1,
      method: short(10),
      crc: long(16),
      packedBytes: long(20),
      bytes: long(24),
      headerAt: long(42),
    };
  });
}

function unpack(zip: Uint8Array, view: DataView, entry: Entry): Uint8Array {
  if (entry.encrypted || (entry.method !== STORED && entry.method !== DEFLATED)) {
    throw new InputError('it is encrypted or packed in a way that bodeterm cannot read. Unpack it first.');
  }
  const { headerAt } = entry;
  const start = headerAt + 30 + view.getUint16(headerAt + 26, true) + view.getUint16(headerAt + 28, true);
  const packed = zip.subarray(start, start + entry.packedBytes);
  const damaged = new InputError(
    `it is a damaged zip: ${printable(entry.name)} fails its check. Get it again.`,
  );
  const bytes =
    entry.method === STORED
      ? packed
      : inflate(packed, 'none', (_, size) => {
          if (size > entry.bytes) throw damaged;
        });
  if (bytes.length !== entry.bytes || crc32(bytes) >>> 0 !== entry.crc) throw damaged;
  return bytes;
}

/** The wanted entries by name, each checked against its stated size and checksum. */
export function zipEntries(
  zip: Uint8Array,
  isWanted: (name: string) => boolean,
  limit: { bytes: number; advice: string },
): [name: string, bytes: Uint8Array][] {
  try {
    const view = new DataView(zip.buffer, zip.byteOffset, zip.length);
    const entries = readDirectory(zip, view).filter(({ name }) => !name.endsWith('/') && isWanted(name));
    if (entries.reduce((sum, entry) => sum + entry.bytes, 0) > limit.bytes) {
      throw new InputError(
        `it unpacks to more than the limit of ${formatBytes(limit.bytes)}. ${limit.advice}`,
      );
    }
    return entries.map((entry) => [entry.name, unpack(zip, view, entry)]);
  } catch (error) {
    throw error instanceof InputError
      ? error
      : new InputError('it is a damaged or incomplete zip. Get it again.');
  }
}

/** The files in a zip, unpacked into memory only. Their names never become paths on disk. */
export function unzip(path: string, zip: Uint8Array): SourceFile[] {
  const limit = { bytes: LIMITS.unpackedBytes, advice: 'Unpack it first.' };
  const entries = zipEntries(zip, (name) => !isClutter(name), limit);
  if (entries.length === 0) throw new InputError('it is a zip with no data files in it.');
  const folder = `${folderOf(path)}/${stemOf(path)}`;
  return entries.map(([name, bytes]) => ({ ...fileFromBytes(`${folder}/${name}`, bytes), incidental: true }));
}
