const [BELL, TAB, LF, CR, ESC, DEL] = [7, 9, 10, 13, 27, 127];

/** Drops escape sequences and control characters other than tab and line ends, across chunks. */
export function printableFilter(): (bytes: Uint8Array) => Uint8Array {
  let state: 'text' | 'escape' | 'control-sequence' | 'string' = 'text';
  const keeps = (byte: number): boolean => {
    // A line end closes any sequence, so that one stray ESC cannot swallow the rest of a log.
    if (byte === CR || byte === LF) state = 'text';
    else if (byte === ESC) state = 'escape';
    else if (state !== 'text') {
      if (state === 'escape' && byte === 0x5b) state = 'control-sequence';
      else if (state === 'escape' && (byte === 0x5d || byte === 0x50)) state = 'string';
      else if (state === 'string' ? byte === BELL : byte >= (state === 'escape' ? 0x30 : 0x40))
        state = 'text';
      return false;
    }
    return byte === CR || byte === LF || byte === TAB || (byte >= 32 && byte !== DEL);
  };
  return (bytes) => Uint8Array.from(bytes).filter(keeps);
}
