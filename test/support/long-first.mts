import { BaseSequencer } from 'vitest/node';

/** The folders whose files take longest, the slowest first. */
const LONG = ['/test/e2e/', '/test/reference/', '/test/electron/'];

function rankOf({ moduleId }) {
  const rank = LONG.findIndex((folder) => moduleId.includes(folder));
  return rank < 0 ? LONG.length : rank;
}

/** Leaves the short files to the end, so that neither worker waits long for the other. */
export class LongFirst extends BaseSequencer {
  async sort(files) {
    return (await super.sort(files)).sort((a, b) => rankOf(a) - rankOf(b));
  }
}
