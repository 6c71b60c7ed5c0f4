// These stand apart from their readers, which are loaded only when they are needed.

/** Every header of a Bode table passes this. */
export const MAY_NAME_FREQUENCY = /fr[eé][qck]|hz|omega|wout|rad|ω|(^|[^a-z])[fw](?![a-z])/i;

/** What an fff table's numbers cannot say stands in its comments, as lines of JSON. Each begins with one of these. */
export const RECORD = {
  run: 'bodeterm run ',
  warning: 'bodeterm warning ',
  trial: 'bodeterm trial ',
} as const;

/** Parts the items in one cell of our CSV files, such as warnings, each of which is `code: message`. */
export const DETAIL_SEPARATOR = ' // ';
