import { detectEncoding } from '../text/lines';

/** A whole text, or its beginning, in any of the encodings that logs come in. */
export function decodeText(bytes: Uint8Array): string {
  const encoding = detectEncoding(bytes);
  if (encoding !== 'bytes') return new TextDecoder(encoding).decode(bytes);
  // As a stream, a last character that was cut in two is no fault.
  const text = new TextDecoder().decode(bytes, { stream: true });
  return text.includes('\ufffd') ? new TextDecoder('windows-1252').decode(bytes) : text;
}

export function linesOf(text: string): string[] {
  return text.split(/\r*\n|\r/);
}
