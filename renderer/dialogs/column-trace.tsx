import type { JSX } from 'preact';
import { significant } from '../../shared/common/text';
import { DAY_S } from '../../shared/reading/text/wall-clock';

const [WIDTH, HEIGHT] = [120, 44];

/** A value as its file had it. */
export function cellText(value: number, isWallClock: boolean, digits = 10): string {
  if (!Number.isFinite(value)) return '–';
  if (!isWallClock) return significant(value, digits);
  const withinDayMs = Math.round(1000 * (value - DAY_S * Math.floor(value / DAY_S)));
  return new Date(withinDayMs).toISOString().slice(11, digits < 10 ? 19 : 23);
}

/** A column drawn small, with its lowest and highest value. */
export function ColumnTrace(props: { name: string; trace: number[]; isWallClock: boolean }): JSX.Element {
  const { name, trace, isWallClock } = props;
  const [low, high] = [Math.min(...trace), Math.max(...trace)];
  const points = trace.map((value, i) => {
    const share = high > low ? (value - low) / (high - low) : 0.5;
    return `${((WIDTH * i) / (trace.length - 1)).toFixed(1)},${(HEIGHT * (1 - share)).toFixed(1)}`;
  });
  const ends = [...new Set([low, high].map((value) => cellText(value, isWallClock, 4)))];
  return (
    <figure class="column-trace">
      <svg
        viewBox={`0 0 ${WIDTH} ${HEIGHT}`}
        preserveAspectRatio="none"
        role="img"
        aria-label={`The course of ${name}`}
      >
        <polyline points={points.join(' ')} />
      </svg>
      <figcaption>{trace.length ? ends.join(' to ') : 'no numbers'}</figcaption>
    </figure>
  );
}
