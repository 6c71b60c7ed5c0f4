import { effect } from '@preact/signals';
import { FitAddon } from '@xterm/addon-fit';
import { Terminal } from '@xterm/xterm';
import { encodeText } from '../../shared/link/character-set';
import { Keyboard } from '../../shared/terminal/keyboard';
import { on, request } from '../bridge';
import { linkState, session, theme } from '../state/app';
import { computedByValue } from '../state/by-value';
import { terminalOpen } from '../state/view';
import { terminalOptions } from './appearance';
import { ring } from './bell';
import { Feed } from './feed';
import { AUTOMATIC_REPLY, isMenuKey, refuseWordyQuestions } from './guards';

/** There is one terminal, and it outlasts every connection. */
export const terminal = new Terminal({ allowProposedApi: true, logLevel: 'off', altClickMovesCursor: false });
const keyboard = new Keyboard();

function send(text: string): void {
  if (text) void request('send', encodeText(text, session.peek().characterSet));
}

function type(keys: string): void {
  if (linkState.peek() !== 'open') return;
  const stroke = keyboard.press(keys, session.peek());
  send(stroke.send);
  if (stroke.echo) terminal.write(stroke.echo);
}

/** Unfolds the terminal and gives it the keyboard. */
export function showTerminal(thenFocus: { focus(): void } = terminal): void {
  terminalOpen.value = true;
  // While it is folded it is inert, and the page has yet to be drawn again.
  terminal.element?.closest('[inert]')?.removeAttribute('inert');
  thenFocus.focus();
}

export function applyAutoWrap(): void {
  terminal.write(`\x1b[?7${session.peek().autoWrap ? 'h' : 'l'}`);
}

/** Runs `action` now and whenever what `pick` returns has changed. */
function whenChanged(pick: () => unknown[], action: () => void): void {
  computedByValue(pick).subscribe(action);
}

export function mountTerminal(element: HTMLElement): void {
  const fit = new FitAddon();
  terminal.loadAddon(fit);
  refuseWordyQuestions(terminal);
  terminal.attachCustomKeyEventHandler(
    (event) => !isMenuKey(event, session.peek().protocol === 'ssh' && linkState.peek() === 'open'),
  );
  whenChanged(
    () => [terminalOptions(session.value, theme.value)],
    () => {
      terminal.options = terminalOptions(session.peek(), theme.peek());
      element.style.background = terminal.options.theme?.background ?? '';
      fit.fit();
    },
  );
  terminal.onResize(({ cols, rows }) => request('resize', { columns: cols, rows }));
  terminal.open(element);
  new ResizeObserver(() => fit.fit()).observe(element);

  on('typed', () => {
    // A scroll costs a frame even if it goes nowhere.
    const { viewportY, baseY } = terminal.buffer.active;
    if (viewportY !== baseY) terminal.scrollToBottom();
  });

  const feed = new Feed(terminal, () => send(session.peek().answerback));
  terminal.onData((keys) => {
    if (!AUTOMATIC_REPLY.test(keys)) type(keys);
    else if (!feed.replaying) send(keys);
  });
  terminal.onBell(() => feed.replaying || ring(session.peek().bell, element));
  whenChanged(() => [session.value.autoWrap], applyAutoWrap);
  whenChanged(
    () => {
      const { characterSet, hexView, foldRows, timestamps, lfImpliesCr, crImpliesLf } = session.value;
      return [characterSet, hexView, foldRows, timestamps, lfImpliesCr, crImpliesLf];
    },
    () => feed.restyle(),
  );
  let before = 'closed';
  effect(() => {
    // Not after a reconnection, which may come while the user is typing elsewhere.
    if (linkState.value === 'open' && /closed|connecting/.test(before)) showTerminal();
    before = linkState.value;
  });
}
