import type { JSX } from 'preact';
import type { Attributes, Figure } from '../../shared/plots/figure';

interface Look {
  name?: string;
  mode?: string;
  legendgroup?: string;
  showlegend?: boolean;
  meta?: string;
  opacity?: number;
  fillcolor?: string;
  line?: { color?: string; dash?: string };
  marker?: { color?: string; symbol?: string };
}

const SHAPES: Record<string, string> = {
  circle: 'M5 6a4 4 0 1 0 8 0a4 4 0 1 0-8 0',
  'triangle-up': 'M9 1.5l4.5 8h-9z',
  square: 'M5.5 2.5h7v7h-7z',
  diamond: 'M9 1l5 5-5 5-5-5z',
  'x-thin': 'M5.5 2.5l7 7m0-7l-7 7',
  cross: 'M9 1.5v9m-4.5-4.5h9',
};
const DASHES: Record<string, string> = { dash: '5 3', dot: '1.5 2.5', dashdot: '5 2 1.5 2' };

/** The mark of a trace, as in a legend. */
export function Swatch({ mode = '', line, marker, fillcolor, opacity }: Look): JSX.Element {
  const symbol = marker?.symbol ?? 'circle';
  return (
    <svg class="swatch" viewBox="0 0 18 12" opacity={opacity} aria-hidden="true">
      {fillcolor && <rect x="1" y="1" width="16" height="10" fill={fillcolor} />}
      {mode.includes('lines') && !fillcolor && (
        <path
          d="M0 6h18"
          stroke={line?.color}
          stroke-width="2"
          stroke-dasharray={DASHES[line?.dash ?? ''] ?? line?.dash}
        />
      )}
      {mode.includes('markers') && (
        <path
          d={SHAPES[symbol.replace('-open', '')] ?? SHAPES.circle}
          stroke={marker?.color}
          stroke-width="1.3"
          fill={symbol.endsWith('-open') ? 'none' : marker?.color}
        />
      )}
    </svg>
  );
}

/** Names in a figure are escaped for plotly. */
function plainText(name: string): string {
  return name.replace(/&#(\d+);/g, (_, code: string) => String.fromCharCode(Number(code)));
}

export function withoutGroups(figure: Figure, hidden: string[]): Figure {
  return { ...figure, data: figure.data.filter((trace) => !hidden.includes(trace.legendgroup as string)) };
}

/** A figure's legend, outside the figure so that nothing can cover it. A click hides or shows that part. */
export function Key({
  figure,
  hidden,
  onToggle,
}: {
  figure: Figure;
  hidden: string[];
  onToggle(group: string): void;
}): JSX.Element {
  const shapes = ((figure.layout.shapes ?? []) as Attributes[]).filter((shape) => shape.showlegend);
  const entries = ([...figure.data, ...shapes] as Look[]).filter(
    ({ name, showlegend, meta }) => name && showlegend !== false && meta !== 'run',
  );
  return (
    <div class="key">
      {entries.map((entry) => {
        const { name = '', legendgroup: group } = entry;
        const content = (
          <>
            <Swatch {...entry} />
            {plainText(name)}
          </>
        );
        return group ? (
          <button
            key={name}
            type="button"
            class="quiet"
            aria-pressed={!hidden.includes(group)}
            onClick={() => onToggle(group)}
          >
            {content}
          </button>
        ) : (
          <span key={name}>{content}</span>
        );
      })}
    </div>
  );
}
