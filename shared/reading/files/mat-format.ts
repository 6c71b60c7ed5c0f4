/** Data types of MAT level 5. */
export const MI = { int8: 1, uint16: 4, int32: 5, uint32: 6, double: 9, matrix: 14, compressed: 15 } as const;
export const MAT_HEADER_BYTES = 128;
export const DOUBLE_CLASS = 6;
export const CHAR_CLASS = 4;
/** Beside `fff33` stands the text `fff33_notes`, with what a matrix cannot say. */
export const NOTES_SUFFIX = '_notes';
