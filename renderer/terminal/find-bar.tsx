import { useSignal } from '@preact/signals';
import { SearchAddon } from '@xterm/addon-search';
import { ChevronDown, ChevronUp, X } from 'lucide-preact';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { onCommands } from '../bridge';
import { IconButton } from '../controls/buttons';
import { showTerminal, terminal } from './board-terminal';

const search = new SearchAddon();

export function FindBar(): JSX.Element {
  const bar = useRef<HTMLElement>(null);
  const input = useRef<HTMLInputElement>(null);
  const missing = useSignal(false);
  const show = (shown: boolean): void => {
    if (bar.current) bar.current.hidden = !shown;
    if (shown) input.current?.select();
    showTerminal((shown && input.current) || terminal);
  };
  useLayoutEffect(() => {
    terminal.loadAddon(search);
    return onCommands({ find: () => show(true) });
  }, []);
  const find = (direction: 'findPrevious' | 'findNext'): void => {
    const text = input.current?.value ?? '';
    missing.value = text !== '' && !search[direction](text);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === 'Enter') find(event.shiftKey ? 'findNext' : 'findPrevious');
    if (event.key === 'Escape') show(false);
  };
  return (
    <search class="find-bar" ref={bar} hidden>
      <input ref={input} aria-label="Find in the terminal" placeholder="Find" onKeyDown={onKeyDown} />
      <span class="doubt" role="status">
        {missing.value && 'Not found'}
      </span>
      <IconButton label="Earlier" icon={ChevronUp} onClick={() => find('findPrevious')} />
      <IconButton label="Later" icon={ChevronDown} onClick={() => find('findNext')} />
      <IconButton label="Close" icon={X} onClick={() => show(false)} />
    </search>
  );
}
