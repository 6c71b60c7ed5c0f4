import { type Recording, withoutRows } from '../../analysis/recording';
import { InputError } from '../../common/errors';
import { extract } from '../columns/extract';
import { baseName, chunksOf } from '../files/source-file';
import { type Block, BlockReader } from '../text/block-reader';
import type { TrialSource } from './run-builder';

export interface TrialRows {
  recording: Recording;
  /** Each sample's row, as received. */
  texts: string[];
}

/** Reads a trial's rows again from its file. `points` is how many it had when it was analysed. */
export async function reloadTrial(source: TrialSource, points: number): Promise<TrialRows> {
  let rows: TrialRows | undefined;
  const onBlock = (block: Block): void => {
    if (rows) return;
    const { recording, rowOf } = extract(block.rows, source.layout);
    const corrupt = new Set(source.corruptRows);
    const texts = Array.from(rowOf, (row) => block.rows.texts[row]);
    rows = {
      recording: withoutRows(recording, source.corruptRows),
      texts: texts.filter((_, i) => !corrupt.has(recording.rowIds[i])),
    };
  };
  const ignore = (): void => {};
  const reader = new BlockReader(
    { onBlock, onGrowth: ignore, onMarker: ignore, onLimit: ignore },
    source.start,
    true,
  );
  for await (const chunk of chunksOf(source.file, source.start.byte, source.endByte))
    reader.splitter.push(chunk);
  reader.end();
  // Read alone, a row at either end has fewer neighbours to vouch for its time, and may be judged otherwise.
  if (!rows || Math.abs(rows.texts.length - points) > 4) {
    throw new InputError(`${baseName(source.file.path)} has changed since it was read. Open it again.`);
  }
  return rows;
}
