import type { LagReading, Run } from '../../common/run';
import type { Warning } from '../../common/warnings';
import type { LayoutOptions } from '../columns/layout';
import type { SourceFile } from '../files/source-file';

export interface ReadOptions extends LayoutOptions {
  /** Overrides what a table's header says, or what is guessed, about its angles. */
  lag?: Partial<LagReading>;
}

/** A file's beginning, which is enough to tell its kind. */
export interface Head {
  bytes: Uint8Array;
  text: string;
}

export type Cell = number | string | null | undefined;

export interface NamedColumns {
  /** Which part of the file this is, such as a sheet, where there may be several. */
  part?: string;
  /** Each with its unit in brackets, if it has one. Null if there are none, or they are among the cells. */
  names: string[] | null;
  columns: ArrayLike<Cell>[];
  warnings: Warning[];
}

export interface FinishedResponse {
  run: Run;
  /** True for what bodeterm itself wrote, with all that it knew of the run. */
  exported?: boolean;
}

/** Null if the file proves to be of another kind after all. */
export type Read = (
  file: SourceFile,
  options: ReadOptions,
  head: Head,
) => Promise<(NamedColumns | FinishedResponse)[] | null>;

export function withUnit(name: string, unit: string | undefined): string {
  return unit ? `${name} (${unit})` : name;
}
