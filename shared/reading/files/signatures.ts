// These stand apart from their formats' readers, which build large tables when they are loaded.

function startOf(head: Uint8Array, length: number): string {
  return String.fromCharCode(...head.subarray(0, length));
}

export function isZip(head: Uint8Array): boolean {
  return head[0] === 0x50 && head[1] === 0x4b && head[2] < 9 && head[3] === head[2] + 1;
}

/** A workbook or other document: a zip that begins with one of the parts that only they have, or the older container. */
export function isOfficeFile(head: Uint8Array): boolean {
  const firstName = /^.{30}(\[Content_Types\]\.xml|_rels\/|docProps\/|xl\/|mimetype)/s;
  return isZip(head) ? firstName.test(startOf(head, 60)) : /^\xd0\xcf.\xe0/s.test(startOf(head, 4));
}

export function isMat(head: Uint8Array): boolean {
  return /^MATLAB \d\.\d MAT/.test(startOf(head, 16));
}

export function isHdf5(head: Uint8Array): boolean {
  return startOf(head, 6) === '\x89HDF\r\n';
}
