/** The sets that Chromium's and Node's decoders share. All but UTF-8 have one byte a character. */
export const CHARACTER_SETS = [
  'utf-8',
  'windows-1252',
  'windows-1250',
  'windows-1251',
  'iso-8859-2',
  'iso-8859-5',
  'iso-8859-7',
  'iso-8859-15',
  'koi8-r',
  'ibm866',
] as const;

export type CharacterSet = (typeof CHARACTER_SETS)[number];

const QUESTION_MARK = 63;

export function encodeText(text: string, characterSet: CharacterSet): Uint8Array {
  if (characterSet === 'utf-8') return new TextEncoder().encode(text);
  const alphabet = new TextDecoder(characterSet).decode(Uint8Array.from({ length: 256 }, (_, byte) => byte));
  return Uint8Array.from([...text], (character) => {
    const byte = alphabet.indexOf(character);
    return byte < 0 ? QUESTION_MARK : byte;
  });
}
