/** What a board's commands and its floats can hold. */
export const MOST = { move: 1_000_000, within: 10_000, command: 32_767 };
