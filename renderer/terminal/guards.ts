import type { Terminal } from '@xterm/xterm';

/** The terminal's own answers to a device's questions about its kind, status, modes and cursor. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: they begin with ESC
export const AUTOMATIC_REPLY = /^\x1b\[[?>]?[\d;]*(?:c|n|R|\$y)$/;

/**
 * Swallows the questions whose answers hold words. "rgb:" and "xterm.js" would type g and s at a
 * robot. The clipboard (OSC 52) and title reports are off in xterm.js, and are kept so here.
 */
export function refuseWordyQuestions(terminal: Terminal): void {
  const { parser } = terminal;
  for (const colourCode of [4, 10, 11, 12])
    parser.registerOscHandler(colourCode, (data) => data.includes('?'));
  for (const linkOrClipboard of [8, 52]) parser.registerOscHandler(linkOrClipboard, () => true);
  parser.registerDcsHandler({ intermediates: '$', final: 'q' }, () => true);
  parser.registerCsiHandler({ prefix: '>', final: 'q' }, () => true);
  parser.registerCsiHandler({ final: 't' }, () => true);
}

/** Keys that belong to the menus. Every other key goes to the board. Editors in a shell need Ctrl+O. */
export function isMenuKey(event: KeyboardEvent, inShell: boolean): boolean {
  const withControl =
    event.ctrlKey &&
    !event.altKey &&
    (event.shiftKey || /^[\d,=+-]$/.test(event.key) || (!inShell && event.key === 'o'));
  return (
    event.metaKey ||
    withControl ||
    /^F(1|6|10|11)$/.test(event.key) ||
    (event.shiftKey && event.key === 'Insert')
  );
}
