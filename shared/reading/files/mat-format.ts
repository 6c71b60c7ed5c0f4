/** Data types of MAT level 5. */
export const MI = { int8: 1, int32: 5, uint32: 6, double: 9, matrix: 14, compressed: 15 } as const;
export const MAT_HEADER_BYTES = 128;
export const DOUBLE_CLASS = 6;
