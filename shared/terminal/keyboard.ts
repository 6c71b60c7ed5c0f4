import type { Session } from '../link/session';

export type KeyboardOptions = Pick<Session, 'localEcho' | 'lineEditing' | 'enterSends' | 'backspaceSends'>;

/** What some keys lead to: text for the board, and text for our own screen. */
export interface Keystroke {
  send: string;
  echo: string;
}

const ENTER = { cr: '\r', lf: '\n', crlf: '\r\n' };
const [DELETE, CTRL_C, CTRL_U, CTRL_W] = ['\x7f', '\x03', '\x15', '\x17'];
// biome-ignore lint/suspicious/noControlCharactersInRegex: keys such as the arrows begin with ESC
const KEY = /\x1b(?:\[[0-?]*[@-~]|O.)|./gsu;
const HISTORY_LINES = 200;

/** Pasted text with its line ends as Enter, and with no other control character but tab. */
export function filterPaste(text: string): string {
  return text.replace(/\r?\n/g, '\r').replace(/[^\P{Cc}\r\t]/gu, '');
}

/** Sends keys at once, or gathers them into a line that can be edited first. */
export class Keyboard {
  private line: string[] = [];
  private cursor = 0;
  private history: string[] = [];
  private recalled = 0;

  press(keys: string, options: KeyboardOptions): Keystroke {
    const strokes = (keys.match(KEY) ?? []).map((key) =>
      options.lineEditing ? this.edit(key, options) : this.direct(key, options),
    );
    return { send: strokes.map(({ send }) => send).join(''), echo: strokes.map(({ echo }) => echo).join('') };
  }

  private direct(key: string, options: KeyboardOptions): Keystroke {
    const backspace = options.backspaceSends === 'bs' ? '\b' : DELETE;
    const send = key === '\r' ? ENTER[options.enterSends] : key === DELETE ? backspace : key;
    const echo = key === '\r' ? '\r\n' : key === DELETE ? '\b \b' : /\p{Cc}/u.test(key) ? '' : key;
    return { send, echo: options.localEcho ? echo : '' };
  }

  private edit(key: string, options: KeyboardOptions): Keystroke {
    const { line, cursor } = this;
    const final = key.length > 1 && key.startsWith('\x1b') ? key.at(-1) : undefined;
    if (key === '\r') return this.submit(options);
    if (key === CTRL_C) return { ...this.replace([], 0), send: key };
    if (key === CTRL_U) return this.replace([], 0);
    if (key === DELETE || key === '\b' || key === CTRL_W) {
      const word = [...(/\S*\s*$/.exec(line.slice(0, cursor).join(''))?.[0] ?? '')];
      const from = Math.max(0, cursor - (key === CTRL_W ? word.length : 1));
      return this.replace([...line.slice(0, from), ...line.slice(cursor)], from);
    }
    if (final === 'A' || final === 'B') return this.recall(final === 'A' ? -1 : 1);
    const moves: Record<string, number> = { D: cursor - 1, C: cursor + 1, H: 0, F: line.length };
    if (final) return this.replace(line, Math.max(0, Math.min(line.length, moves[final] ?? cursor)));
    if (/\p{Cc}/u.test(key)) return { send: key, echo: '' };
    if (cursor < line.length)
      return this.replace([...line.slice(0, cursor), key, ...line.slice(cursor)], cursor + 1);
    this.cursor = line.push(key);
    return { send: '', echo: key };
  }

  private submit(options: KeyboardOptions): Keystroke {
    const text = this.line.join('');
    if (text && text !== this.history.at(-1)) this.history = [...this.history.slice(1 - HISTORY_LINES), text];
    this.recalled = this.history.length;
    // Without local echo the board is expected to echo the line, so our draft of it is rubbed out.
    const echo = options.localEcho ? '\r\n' : this.replace([], 0).echo;
    [this.line, this.cursor] = [[], 0];
    return { send: text + ENTER[options.enterSends], echo };
  }

  private recall(step: number): Keystroke {
    this.recalled = Math.max(0, Math.min(this.history.length, this.recalled + step));
    const line = [...(this.history[this.recalled] ?? '')];
    return this.replace(line, line.length);
  }

  private replace(line: string[], cursor: number): Keystroke {
    const echo = `${'\b'.repeat(this.cursor)}${line.join('')}\x1b[K${'\b'.repeat(line.length - cursor)}`;
    [this.line, this.cursor] = [line, cursor];
    return { send: '', echo };
  }
}
