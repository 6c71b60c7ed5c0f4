import { hasResponse, type Run } from '../common/run';
import { colourAt, dashOf, type Theme } from './figure';

/** How one run's outputs are told apart. */
export type Paint = (theme: Theme, outputIndex: number) => { color: string; dash: string };

/** A run as it is drawn. */
export interface ShownRun {
  id: string;
  run: Run;
  colour: number;
  /** Trials that are drawn greyed, and used for nothing else. */
  excluded: string[];
}

/** What a clicked point says about itself. */
export type PointId = [runId: string, trialName: string];

/** A colour means the same in every view: the output while one run has points, and the run once several do. */
export function colourIsRun(all: ShownRun[]): boolean {
  return all.filter(({ run }) => hasResponse(run)).length > 1;
}

/** The colour moved part of the way to the text's, which keeps its hue and its contrast. */
function shaded(colour: string, theme: Theme): string {
  const channel = (hex: string, at: number): number => Number.parseInt(hex.slice(at, at + 2), 16);
  const mixed = [1, 3, 5].map((at) => Math.round(0.5 * (channel(colour, at) + channel(theme.text, at))));
  return `rgb(${mixed.join(', ')})`;
}

/** Where the colour is the run's, its outputs differ in shade, and beyond two of them in dash. */
export function paintOf(own: Pick<ShownRun, 'colour'>, all: ShownRun[]): Paint {
  if (!colourIsRun(all)) return (theme, index) => ({ color: colourAt(theme, index), dash: 'solid' });
  return (theme, index) => {
    const colour = colourAt(theme, own.colour);
    return { color: index % 2 ? shaded(colour, theme) : colour, dash: dashOf(index >> 1) };
  };
}
