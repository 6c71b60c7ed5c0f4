import { type Recording, withoutRows } from '../../analysis/recording';
import { InputError } from '../../common/errors';
import { type Extraction, extract } from '../columns/extract';
import type { Layout } from '../columns/layout';
import { baseName, chunksOf } from '../files/source-file';
import { type Block, fieldOf, STAMP } from '../text/block';
import { BlockReader } from '../text/block-reader';
import type { TrialSource } from './run-builder';

export interface TrialRows {
  recording: Recording;
  /** Each sample's row as received, or in plain numbers where MATLAB would not read that as we do. */
  texts: string[];
}

function rowTexts({ rows }: Block, layout: Layout, { recording, rowOf }: Extraction): string[] {
  const { fields, time, clock, outputs, thousands, secondsPerTick } = layout;
  const mended = new Map<number | null, (i: number) => number>();
  if (clock.isWall || clock.isCoarse) mended.set(time, (i) => recording.timeS[i] / secondsPerTick);
  outputs.forEach(({ column, wrap, factor }, k) => {
    if (wrap) mended.set(column, (i) => Number((recording.outputs[k][i] / factor).toPrecision(14)));
  });
  const isAsReceived = mended.size === 0 && !thousands && !fields.includes(STAMP);
  return Array.from(rowOf, (row, i) => {
    const received = isAsReceived && rows.width(row) === fields.length ? rows.texts[row] : null;
    return received ?? fields.map((field, k) => mended.get(k)?.(i) ?? fieldOf(rows, row, field)).join(' ');
  });
}

/** Reads a trial's rows again from its file. `points` is how many it had when it was analysed. */
export async function reloadTrial(source: TrialSource, points: number): Promise<TrialRows> {
  let rows: TrialRows | undefined;
  const onBlock = (block: Block): void => {
    if (rows) return;
    const extraction = extract(block, source.layout);
    const { recording } = extraction;
    const corrupt = new Set(source.corruptRows);
    const texts = rowTexts(block, source.layout, extraction);
    rows = {
      recording: withoutRows(recording, source.corruptRows),
      texts: texts.filter((_, i) => !corrupt.has(recording.rowIds[i])),
    };
  };
  const ignore = (): void => {};
  const reader = new BlockReader(
    {
      onBlock,
      onGrowth: ignore,
      onStrayRows: (block) => block.rows.dropFirst(block.rows.count),
      onMarker: ignore,
      onEnding: ignore,
      onLimit: ignore,
    },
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
