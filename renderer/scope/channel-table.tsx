import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import type { Frame } from '../../shared/scope/frame';
import { meanOf, valueText } from '../../shared/scope/wording';
import { Segments } from '../controls/buttons';
import { theme } from '../state/app';
import { colourOf } from './scene';
import type { Screen } from './screen';

const HEADS = { view: ['Min', 'Max', 'Mean'], cursors: ['A', 'B', 'B − A'] };

function figuresOf({ picture, atCursors }: Frame, id: number, kind: keyof typeof HEADS): number[] {
  const place = picture.traces.findIndex(({ channel }) => channel === id);
  if (place < 0) return [Number.NaN, Number.NaN, Number.NaN];
  const { totals } = picture.traces[place];
  const [a, b] = atCursors.map((values) => values[place]);
  return kind === 'view' ? [totals.min, totals.max, meanOf(totals)] : [a, b, b - a];
}

/** The legend, where channels are hidden and shown, with their figures. */
export function ChannelTable({ screen, frame }: { screen: Screen; frame: Frame }): JSX.Element {
  const wanted = useSignal<keyof typeof HEADS>('cursors');
  const hasCursors = screen.cursorsS.value.length > 0;
  const kind = hasCursors ? wanted.value : 'view';
  const { channels } = frame.overview;
  const hidden = screen.hidden.value;
  const show = (id: number, isShown: boolean): void => {
    screen.hidden.value = isShown ? hidden.filter((other) => other !== id) : [...hidden, id];
  };
  return (
    <div class="channels">
      {hasCursors && (
        <Segments
          label="Figures"
          value={kind}
          options={{ cursors: 'At the cursors', view: 'All in view' }}
          onChange={(value) => (wanted.value = value)}
        />
      )}
      <table class="numbers" aria-label="Channels">
        <thead>
          <tr>
            <th class="words">Channel</th>
            {HEADS[kind].map((head) => (
              <th key={head}>{head}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {channels.map(({ id, name }) => (
            <tr key={id}>
              <td class="words">
                <label title={name}>
                  <input
                    type="checkbox"
                    checked={!hidden.includes(id)}
                    style={{ accentColor: colourOf(theme.value, channels, id) }}
                    onChange={(event) => show(id, event.currentTarget.checked)}
                  />
                  <span>{name}</span>
                </label>
              </td>
              {figuresOf(frame, id, kind).map((value, k) => (
                <td key={HEADS[kind][k]} title={Number.isFinite(value) ? String(value) : undefined}>
                  {valueText(value)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
