import { concatBytes, utf8 } from '../common/text';

/**
 * A server's names are bytes, in no set encoding. Here they are strings: UTF-8 as usual, and in a name that
 * is not, each byte above 127 as a lone surrogate. No text holds those, so the bytes can always be had back.
 */
const STAND_IN = 0xdc00;
const STAND_INS = /([\udc80-\udcff])/gu;
const SLASH = 47;

function partFromBytes(bytes: Uint8Array): string {
  const text = new TextDecoder().decode(bytes);
  const again = utf8(text);
  if (again.length === bytes.length && again.every((byte, index) => byte === bytes[index])) return text;
  return Array.from(bytes, (byte) => String.fromCharCode(byte < 128 ? byte : STAND_IN + byte)).join('');
}

/** Each part of a path is judged alone, so that a name reads the same in any folder. */
export function nameFromBytes(bytes: Uint8Array): string {
  const parts: string[] = [];
  let start = 0;
  for (let end = bytes.indexOf(SLASH); end >= 0; start = end + 1, end = bytes.indexOf(SLASH, start))
    parts.push(partFromBytes(bytes.subarray(start, end)));
  return [...parts, partFromBytes(bytes.subarray(start))].join('/');
}

export function bytesOfName(name: string): Uint8Array {
  return concatBytes(
    name
      .split(STAND_INS)
      .map((part, index) => (index % 2 ? Uint8Array.of(part.charCodeAt(0) - STAND_IN) : utf8(part))),
  );
}

/** The name as text. Bytes that are not UTF-8 are most often Latin-1, and no two give the same letter. */
export function readableName(name: string): string {
  return name.replace(STAND_INS, (standIn) => String.fromCharCode(standIn.charCodeAt(0) - STAND_IN));
}
