import { sha256 } from '@noble/hashes/sha2';
import { bytesToHex } from '@noble/hashes/utils';
import { baseName, chunksOf, folderOf, type SourceFile } from '../reading/files/source-file';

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
    let bytes = 0;
    try {
      for await (const chunk of chunksOf(file)) {
        hash.update(chunk);
        bytes += chunk.length;
      }
    } catch {
      // The run is still open, so its report is still wanted.
    }
    const name = `${file.incidental ? `${baseName(folderOf(file.path))}/` : ''}${baseName(file.path)}`;
    prints.push({
      name,
      bytes: file.size,
      sha256: bytes === file.size ? bytesToHex(hash.digest()) : 'none: the file has gone or changed',
    });
  }
  return prints;
}
