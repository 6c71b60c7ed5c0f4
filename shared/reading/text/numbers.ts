export type Mark = '.' | ',';

/**
 * What a number shows of its file's decimal mark. `1.5` and `1,500,000` settle that it is a point, and `1,5` and
 * `1.500.000` that it is a comma. `1.500` and `1,500` may each be either of two numbers.
 */
export type Spelling = 'withPoint' | 'withComma' | 'eitherPoint' | 'eitherComma';

const NUMBER = /^[-+]?(?:\d{1,40}(?:[.,]\d{0,40})?|[.,]\d{1,40})(?:[eEdD][-+]?\d{1,3})?$/;
/** A spreadsheet's accounting formats print a negative number as `(12.5)` or `12.5-`. */
const ACCOUNTED = /^\((\d[\d.,]*)\)$|^(\d[\d.,]*)-$/;
const EITHER = /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/;
const GROUPED = /^([-+]?[1-9]\d{0,2}([.,'’ \u00a0\u202f])\d{3}(?:\2\d{3}){0,6})(?:(?!\2)([.,])(\d{1,20}))?$/;

/** A field's number, or null. One that may be either of two is read with its mark as a decimal one. */
export function readNumber(field: string): { value: number; spelling?: Spelling } | null {
  if (NUMBER.test(field)) {
    const read = Number(field.replace(',', '.').replace(/d/i, 'e'));
    const value = Number.isFinite(read) ? read : Number.NaN;
    if (field.includes('.')) return { value, spelling: EITHER.test(field) ? 'eitherPoint' : 'withPoint' };
    if (field.includes(',')) return { value, spelling: EITHER.test(field) ? 'eitherComma' : 'withComma' };
    return { value };
  }
  const accounted = ACCOUNTED.exec(field);
  if (accounted) return readNumber(`-${accounted[1] ?? accounted[2]}`);
  const grouped = GROUPED.exec(field);
  if (!grouped) return null;
  const [, whole, groupMark, decimalMark, decimals = ''] = grouped;
  const value = Number(`${whole.replaceAll(groupMark, '')}.${decimals}`);
  if (decimalMark === '.' || groupMark === ',') return { value, spelling: 'withPoint' };
  return decimalMark === ',' || groupMark === '.' ? { value, spelling: 'withComma' } : { value };
}
