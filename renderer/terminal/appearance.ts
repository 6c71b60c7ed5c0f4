import type { ITerminalOptions } from '@xterm/xterm';
import type { Session } from '../../shared/link/session';
import type { Theme } from '../../shared/plots/figure';

export function terminalOptions(session: Session, theme: Theme): ITerminalOptions {
  const foreground = session.foreground || theme.text;
  const background = session.background || theme.paper;
  return {
    scrollback: session.scrollback,
    fontFamily:
      session.fontFamily || 'ui-monospace, "Cascadia Mono", Consolas, Menlo, "DejaVu Sans Mono", monospace',
    fontSize: session.fontSize,
    cursorStyle: session.cursor,
    cursorBlink: session.cursorBlinks,
    // A device's colours are chosen for a black screen, and could vanish on a white one.
    minimumContrastRatio: 4.5,
    theme: {
      foreground,
      background,
      cursor: foreground,
      cursorAccent: background,
      selectionBackground: '#3d8fd966',
    },
  };
}
