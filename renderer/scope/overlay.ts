import type uPlot from 'uplot';
import type { Curve, Lane, Scene } from './scene';

/** Where a lane's curves go, in CSS pixels from the top of the plotting area. */
export interface Place {
  lane: Lane;
  top: number;
  height: number;
  /** The rows of names above it. With none, its name stands where its ticks would. */
  nameRows: number;
  ticks: { top: number; label: string }[];
}

const [NAME_PX, GUTTER_PX] = [16, 52];
/** A lower lane has no room for both a name and ticks. */
const LEAST_NAMED_PX = 30;
const [LONGEST_NAME, LETTER_PX, NAME_GAP_PX, MOST_NAME_ROWS] = [28, 6.5, 26, 3];
const FONT = '11px "Inter Variable", system-ui, sans-serif';

const shortened = (name: string, most: number): string =>
  name.length > most ? `${name.slice(0, most - 1)}…` : name;

const keyText = ({ name, note }: Curve): string => shortened(name, LONGEST_NAME) + (note ? `: ${note}` : '');

/** The row and the left edge of each name in a lane's key. */
function keyOf({ curves }: Lane, width: number): { row: number; left: number }[] {
  let [row, left] = [0, 0];
  return curves.map((curve) => {
    const own = keyText(curve).length * LETTER_PX + NAME_GAP_PX;
    if (left > 0 && left + own - NAME_GAP_PX / 2 > width) [row, left] = [row + 1, 0];
    left += own;
    return { row, left: left - own };
  });
}

export function placesOf({ lanes }: Scene, width: number, height: number): Place[] {
  const share = height / lanes.length;
  return lanes.map((lane, index) => {
    const nameRows =
      share < LEAST_NAMED_PX ? 0 : Math.min(MOST_NAME_ROWS, 1 + (keyOf(lane, width).at(-1)?.row ?? 0));
    const above = nameRows * NAME_PX + 3;
    const place = { lane, nameRows, top: index * share + above, height: share - above };
    const [low, high] = lane.range;
    const { values, labels } = nameRows ? lane.ticks(place.height) : { values: [], labels: [] };
    const ticks = values.map((value, k) => ({
      top: place.top + (place.height * (high - value)) / (high - low),
      label: labels[k],
    }));
    return { ...place, ticks };
  });
}

function drawNames(ctx: CanvasRenderingContext2D, width: number, scene: Scene, place: Place): void {
  const { lane, top, height, nameRows } = place;
  ctx.fillStyle = scene.theme.paper;
  ctx.fillRect(-1, top - nameRows * NAME_PX - 2, width + 2, nameRows * NAME_PX + 1);
  // An edge of its own shows which ticks are this lane's.
  ctx.fillStyle = scene.theme.muted;
  ctx.fillRect(-1, Math.round(top), 1, Math.round(height) + 1);
  // A long label is squeezed. Cut off, it would read as another number.
  ctx.fillStyle = scene.theme.text;
  ctx.textAlign = 'right';
  for (const tick of place.ticks) ctx.fillText(tick.label, -5, tick.top, GUTTER_PX);
  ctx.textAlign = nameRows ? 'left' : 'right';
  keyOf(lane, width).forEach(({ row, left }, k) => {
    const { name, colour } = lane.curves[k];
    if (row >= Math.max(1, nameRows)) return;
    const middle = top - (nameRows - row - 0.5) * NAME_PX;
    ctx.fillStyle = colour;
    if (nameRows) ctx.fillRect(left + 2, middle - 2, 9, 3);
    ctx.fillStyle = scene.theme.text;
    if (nameRows) ctx.fillText(keyText(lane.curves[k]), left + 15, middle);
    else ctx.fillText(shortened(name, 9), -3, top + height / 2, GUTTER_PX);
  });
}

function drawMarks(ctx: CanvasRenderingContext2D, width: number, height: number, scene: Scene): void {
  const { theme, x } = scene;
  const leftOf = (at: number): number => Math.round((width * (at - x.range[0])) / (x.range[1] - x.range[0]));
  const isInView = (left: number): boolean => left >= 0 && left <= width;
  ctx.fillStyle = theme.doubt;
  for (const left of new Set(scene.resets.map(leftOf).filter(isInView)))
    for (let top = 0; top < height; top += 8) ctx.fillRect(left, top, 1, 4);
  const lefts = scene.cursors.map(leftOf);
  if (lefts.length === 0) return;
  const [a, b] = lefts.map((left) => Math.max(0, Math.min(width, left)));
  ctx.fillStyle = `${theme.colours[0]}18`;
  ctx.fillRect(a, 0, b - a, height);
  ctx.textAlign = 'center';
  lefts.forEach((left, k) => {
    if (!isInView(left)) return;
    ctx.fillStyle = theme.text;
    ctx.fillRect(left, 0, 1, height);
    ctx.beginPath();
    ctx.roundRect(left - 8, -3, 17, 16, 3);
    ctx.fill();
    ctx.fillStyle = theme.paper;
    ctx.fillText('AB'[k], left + 0.5, 5.5);
  });
}

/** What uplot has no notion of: minor grid lines, the lanes' names and ticks, resets and cursors. `px` is a CSS pixel's size. */
export function drawOverlay(
  ctx: CanvasRenderingContext2D,
  box: uPlot.BBox,
  px: number,
  scene: Scene,
  places: Place[],
): void {
  const [width, height] = [box.width / px, box.height / px];
  const [from, to] = scene.x.range;
  ctx.save();
  ctx.setTransform(px, 0, 0, px, box.left, box.top);
  ctx.font = FONT;
  ctx.textBaseline = 'middle';
  ctx.fillStyle = `${scene.theme.grid}66`;
  for (const at of scene.x.ticks(width).minor)
    ctx.fillRect(Math.round((width * (at - from)) / (to - from)), 0, 1, height);
  for (const place of places) drawNames(ctx, width, scene, place);
  drawMarks(ctx, width, height, scene);
  ctx.restore();
}
