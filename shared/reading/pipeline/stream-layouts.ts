import { rigLine } from '../../common/board-rig';
import { InputError } from '../../common/errors';
import { type Layout, type LayoutOptions, resolveLayout } from '../columns/layout';
import type { Verdicts } from '../columns/table-shape';
import type { Block } from '../text/block';

/** Such a line, as `Trial 3 of 24`, is no header of framed rows. */
const HAS_NUMBER = /(?:^|\s)\d+(?:\s|$)/;

/** All that a framed block's layout rests on once its columns are confirmed. Null if there may be more. */
function keyOf({ framed, rows, labels, marks, textBefore, announced: { rig } }: Block): string | null {
  if (!framed || labels.names || marks.eitherPoint || marks.eitherComma) return null;
  // A sketch's prompt is there once more with each trial, which says nothing new.
  const lines = textBefore
    .filter((text) => !HAS_NUMBER.test(text))
    .filter((text, k, all) => text !== all[k - 1]);
  return [rows.usualWidth(), rig && rigLine(rig), ...lines].join('\n');
}

/** Gives each block of one stream its layout, in the light of what earlier blocks have settled. */
export class StreamLayouts {
  private readonly verdicts: Verdicts = new Map();
  /** A sweep's trials are all alike, and need not each be judged. */
  private confirmed: { key: string; layout: Layout } | null = null;

  constructor(private readonly options: LayoutOptions) {}

  /** `asCourse` says that markers, or the file's name, speak for the course's layout. */
  settle(block: Block, asCourse: boolean): Layout | InputError {
    const key = keyOf(block);
    if (key === this.confirmed?.key) return this.confirmed.layout;
    const layout = this.resolve(block, asCourse, this.verdicts);
    if (key !== null && !(layout instanceof InputError) && layout.isConfirmed)
      this.confirmed = { key, layout };
    return layout;
  }

  /** A look at unfinished rows must settle nothing, or the result would depend on when it was taken. */
  peek(block: Block, asCourse: boolean): Layout | InputError {
    return this.resolve(block, asCourse, new Map(this.verdicts));
  }

  private resolve(block: Block, asCourse: boolean, verdicts: Verdicts): Layout | InputError {
    try {
      return resolveLayout(block, asCourse, this.options, verdicts);
    } catch (error) {
      if (error instanceof InputError) return error;
      throw error;
    }
  }
}
