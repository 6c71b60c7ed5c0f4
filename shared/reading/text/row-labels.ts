/** After this many rows in a row with other labels, the table has changed. Fewer are a status line or two. */
const ROWS_TO_CHANGE = 3;

/** Keeps rows of `name:value` fields apart from lines with other names, such as `Kp=2 Ki=3`. */
export class RowLabels {
  /** Null for bare numbers. */
  names: string[] | null = null;
  private stranger = { key: '', count: 0 };

  /** The values in the order of the table's own names, or null if the row has other names. */
  arrange(names: string[] | null, values: ArrayLike<number>): ArrayLike<number> | null {
    const own = this.names;
    if (names?.length !== own?.length) return null;
    const isSame = !names || !own || own.every((name, k) => name === names[k]);
    const places = isSame ? null : own.map((name) => names.indexOf(name));
    if (places?.includes(-1)) return null;
    this.stranger.count = 0;
    return places?.map((place) => values[place]) ?? values;
  }

  /** Notes a row that `arrange` turned down, and tells whether such rows have now taken over. */
  isTakenOverBy(names: string[] | null): boolean {
    const key = names?.join() ?? '';
    this.stranger = { key, count: key === this.stranger.key ? this.stranger.count + 1 : 1 };
    return this.stranger.count >= ROWS_TO_CHANGE;
  }
}
