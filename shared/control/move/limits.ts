import { CLOSED_LOOP_MOST } from '../../common/experiment';

/** What a board's commands and its floats can hold. */
export const MOST = { move: CLOSED_LOOP_MOST.counts, within: 10_000, command: 32_767 };
