// These stand apart from their formats' readers, which build large tables when they are loaded.

export function isZip(head: Uint8Array): boolean {
  return head[0] === 0x50 && head[1] === 0x4b && head[2] < 9 && head[3] === head[2] + 1;
}

export function isMat(head: Uint8Array): boolean {
  return /^MATLAB \d\.\d MAT/.test(String.fromCharCode(...head.subarray(0, 16)));
}
