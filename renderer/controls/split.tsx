import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { request } from '../bridge';
import { settings } from '../state/app';

const [NARROWEST, WIDEST, KEY_STEP] = [0.15, 0.85, 0.03];

export function Split({ left, right }: { left: JSX.Element; right: JSX.Element }): JSX.Element {
  const share = useSignal(settings.peek().view.divider);
  const move = (to: number): void => {
    share.value = Math.max(NARROWEST, Math.min(WIDEST, to));
  };
  const keep = (): Promise<void> => request('changeView', { divider: share.value });
  return (
    <main class="split" style={{ gridTemplateColumns: `${100 * share.value}% auto minmax(0, 1fr)` }}>
      {left}
      <hr
        class="divider"
        tabIndex={0}
        aria-label="Width of the terminal"
        aria-orientation="vertical"
        aria-valuenow={Math.round(100 * share.value)}
        onPointerDown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
        onPointerMove={(event) =>
          event.currentTarget.hasPointerCapture(event.pointerId) && move(event.clientX / innerWidth)
        }
        onPointerUp={keep}
        onKeyDown={(event) =>
          move(share.value + ({ ArrowLeft: -KEY_STEP, ArrowRight: KEY_STEP }[event.key] ?? 0))
        }
        onBlur={keep}
      />
      {right}
    </main>
  );
}
