import { computed } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { SweepBar } from '../controls/sweep-bar';
import { linkState, tapeLength } from '../state/app';
import { mountTerminal } from './board-terminal';
import { attachEditing } from './editing';
import { FindBar } from './find-bar';

const untouched = computed(() => linkState.value === 'closed' && tapeLength.value === 0);

export function TerminalPane(): JSX.Element {
  const screen = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    if (!screen.current) return;
    mountTerminal(screen.current);
    attachEditing(screen.current);
  }, []);
  return (
    <section class="terminal-pane" aria-label="Terminal">
      <SweepBar />
      <FindBar />
      <div class="screen" ref={screen} />
      {untouched.value && (
        <p class="empty over">
          Pick a port and click <b>Connect</b>. With no board at hand, pick <b>Simulated robot</b>.
        </p>
      )}
    </section>
  );
}
