import { filterPaste } from '../../shared/terminal/keyboard';
import { onCommands, request } from '../bridge';
import { linkState, session } from '../state/app';
import { applyAutoWrap, terminal } from './board-terminal';

async function copy(text: string): Promise<void> {
  if (text) await request('writeClipboard', text);
}

async function pasteText(text: string): Promise<void> {
  const keys = filterPaste(text);
  if (linkState.peek() === 'open' && (await request('mayPaste', keys))) terminal.paste(keys);
}

async function paste(): Promise<void> {
  return pasteText(await request('readClipboard'));
}

function copyAll(): Promise<void> {
  terminal.selectAll();
  const text = terminal.getSelection().trimEnd();
  terminal.clearSelection();
  return copy(text);
}

/** The clipboard and the Edit menu. Alt and a drag selects a rectangle, which xterm.js does by itself. */
export function attachEditing(element: HTMLElement): void {
  const before = { capture: true };
  // This runs ahead of xterm.js's own handler, which would pass control characters on.
  element.addEventListener(
    'paste',
    (event) => {
      event.preventDefault();
      event.stopPropagation();
      void pasteText(event.clipboardData?.getData('text/plain') ?? '');
    },
    before,
  );
  element.addEventListener('contextmenu', () => void (session.peek().rightClickPastes && paste()), before);
  element.addEventListener(
    'mousedown',
    ({ button }) => {
      if (button !== 0 || !session.peek().copyOnSelect) return;
      addEventListener('mouseup', () => copy(terminal.getSelection()), { once: true });
    },
    before,
  );
  onCommands({
    copy: () => copy(getSelection()?.toString() || terminal.getSelection()),
    'copy-all': copyAll,
    paste,
    'clear-scrollback': () => terminal.clear(),
    'reset-terminal': () => {
      // A soft reset, then the main screen, with no mouse reports. What is on show stays.
      terminal.write('\x18\x1b[!p\x1b[?47l\x1b[?1000l\x0f');
      applyAutoWrap();
    },
  });
}
