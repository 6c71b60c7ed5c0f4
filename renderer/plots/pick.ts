/** How far a press may be from a marker, and how far it may then move and still be a click, in pixels. */
const [REACH, STEADY] = [14, 4];

/** Plotly binds each marker to its point, whose `data` is the trace's `customdata`. */
type Marker = Element & { __data__?: { data?: unknown } };

function nearestPoint(plot: HTMLElement, { clientX, clientY }: PointerEvent): unknown {
  let [nearest, least]: [unknown, number] = [undefined, REACH];
  for (const marker of plot.querySelectorAll<Marker>('.scatterlayer .point')) {
    const { x, y, width, height } = marker.getBoundingClientRect();
    const distance = Math.hypot(x + width / 2 - clientX, y + height / 2 - clientY);
    if (distance <= least && marker.__data__?.data) [nearest, least] = [marker.__data__.data, distance];
  }
  return nearest;
}

/**
 * Reports the point that is clicked. Plotly's own click event goes by its record of what is hovered, which
 * a redraw clears, so it loses any click that a new live point cuts into.
 */
export function listenForPicks(plot: HTMLElement, onPick: (pointData: unknown) => void): void {
  const onPress = (press: PointerEvent): void => {
    const inPanel = (press.target as Element).matches('.nsewdrag');
    const point = press.button === 0 && inPanel && nearestPoint(plot, press);
    if (!point) return;
    const onRelease = ({ clientX, clientY }: PointerEvent): void => {
      if (Math.hypot(clientX - press.clientX, clientY - press.clientY) <= STEADY) onPick(point);
    };
    addEventListener('pointerup', onRelease, { once: true });
  };
  plot.addEventListener('pointerdown', onPress);
}
