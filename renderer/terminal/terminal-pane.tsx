import { PanelLeftClose } from 'lucide-preact';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { IconButton } from '../controls/buttons';
import { terminalOpen } from '../state/view';
import { mountTerminal } from './board-terminal';
import { attachEditing } from './editing';
import { FindBar } from './find-bar';

export function TerminalPane(): JSX.Element {
  const screen = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    if (!screen.current) return;
    mountTerminal(screen.current);
    attachEditing(screen.current);
  }, []);
  return (
    <section class="terminal-pane" aria-label="Terminal" inert={!terminalOpen.value}>
      <header class="pane-head">
        <h2>Terminal</h2>
        <IconButton
          label="Hide the terminal"
          icon={PanelLeftClose}
          onClick={() => (terminalOpen.value = false)}
        />
      </header>
      <FindBar />
      <div class="screen" ref={screen} />
    </section>
  );
}
