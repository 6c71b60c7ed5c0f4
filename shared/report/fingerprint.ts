import { sha256 } from '@noble/hashes/sha2';
import { bytesToHex } from '@noble/hashes/utils';
import { baseName, chunksOf, folderOf, type SourceFile } from '../sources/source-file';

export interface Fingerprint {
  name: string;
  bytes: number;
  sha256: string;
}

/** A report may be handed on, so it names a file and its folder at most, never the whole path. */
export async function fingerprints(files: SourceFile[]): Promise<Fingerprint[]> {
  const prints: Fingerprint[] = [];
  for (const file of files) {
    const hash = sha256.create();
    for await (const chunk of chunksOf(file)) hash.update(chunk);
    const name = `${file.incidental ? `${baseName(folderOf(file.path))}/` : ''}${baseName(file.path)}`;
    prints.push({ name, bytes: file.size, sha256: bytesToHex(hash.digest()) });
  }
  return prints;
}
