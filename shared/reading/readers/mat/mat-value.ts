/** What a MAT file holds at one name, or at one field of a struct or place in a cell. */
export type MatValue = { path: string[] } & (
  | { kind: 'numbers'; shape: number[]; real: ArrayLike<number>; imaginary?: ArrayLike<number> }
  | { kind: 'text'; text: string }
  | { kind: 'object'; className: string }
);

/** Its numbers go column by column. */
export type MatNumbers = Extract<MatValue, { kind: 'numbers' }>;
