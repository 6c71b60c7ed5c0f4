import { useSignal } from '@preact/signals';
import { SquareTerminal } from 'lucide-preact';
import type { JSX } from 'preact';
import { request } from '../bridge';
import { settings } from '../state/app';
import { terminalOpen } from '../state/view';
import { showTerminal } from '../terminal/board-terminal';

const [NARROWEST, WIDEST, KEY_STEP] = [0.15, 0.7, 0.03];

export function Split({ left, right }: { left: JSX.Element; right: JSX.Element }): JSX.Element {
  const share = useSignal(settings.peek().view.divider);
  const move = (to: number): void => {
    share.value = Math.max(NARROWEST, Math.min(WIDEST, to));
  };
  const keep = (): Promise<void> => request('changeView', { divider: share.value });
  const isOpen = terminalOpen.value;
  return (
    <main class={isOpen ? 'split' : 'split folded'} style={{ '--terminal-width': `${100 * share.value}vw` }}>
      {/* Folded, it keeps its size out of sight, so that its lines are not wrapped anew. */}
      <div class="fold">{left}</div>
      {!isOpen && (
        <button type="button" class="strip" aria-label="Show the terminal" onClick={() => showTerminal()}>
          <SquareTerminal />
          <span>Terminal</span>
        </button>
      )}
      <hr
        class="divider"
        hidden={!isOpen}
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
