/**
 * The menus' shortcuts, by menu item, as Electron writes them. The list of keys in Help is made from this too.
 * Plain Ctrl and a letter belongs to the board, so `App` is Ctrl+Shift, and on macOS Cmd.
 */
const SHORTCUTS = {
  Connection: {
    'toggle-connection': ['App+D', 'Connect or disconnect'],
    release: ['App+U', 'Release the port, or resume'],
    'reset-board': ['App+R', 'Reset the board'],
    'begin-log': ['App+N', 'Begin a new log'],
  },
  Terminal: {
    copy: ['App+C', 'Copy'],
    paste: ['App+V', 'Paste'],
    find: ['App+F', 'Find'],
    'clear-scrollback': ['App+K', 'Clear the scrollback'],
    'toggle-terminal': ['App+T', 'Show or hide the terminal'],
  },
  Files: {
    'open-files': ['CmdOrCtrl+O', 'Open'],
    'open-folder': ['CmdOrCtrl+Shift+O', 'Open a folder'],
    export: ['App+E', 'Export'],
  },
  Views: {
    'show-bode': ['CmdOrCtrl+1', 'Bode'],
    'show-scope': ['CmdOrCtrl+2', 'Scope'],
    'show-trial': ['CmdOrCtrl+3', 'Trial'],
    'show-table': ['CmdOrCtrl+4', 'Table'],
    'show-battery': ['CmdOrCtrl+5', 'Battery'],
    'show-model': ['CmdOrCtrl+6', 'Model'],
    'show-design': ['CmdOrCtrl+7', 'Design'],
  },
  Window: {
    help: ['F1', 'The manual'],
    'next-pane': ['F6', 'Toolbar, terminal, plots in turn'],
    settings: ['CmdOrCtrl+,', 'Settings'],
    'zoom-in': ['CmdOrCtrl+=', 'Larger text'],
    'zoom-out': ['CmdOrCtrl+-', 'Smaller text'],
    'zoom-reset': ['CmdOrCtrl+0', 'Normal text'],
    'full-screen': ['F11', 'Full screen', 'Ctrl+Cmd+F'],
    quit: ['CmdOrCtrl+Q', 'Quit'],
  },
} satisfies Record<string, Record<string, [keys: string, does: string, macKeys?: string]>>;

export interface Shortcut {
  id: string;
  group: string;
  does: string;
  accelerator: string;
}

export function shortcuts(isMac: boolean): Shortcut[] {
  return Object.entries(SHORTCUTS).flatMap(([group, own]) =>
    Object.entries<string[]>(own).map(([id, [keys, does, macKeys = keys]]) => ({
      id,
      group,
      does,
      accelerator: (isMac ? macKeys : keys)
        .replace('App', isMac ? 'Cmd' : 'Ctrl+Shift')
        .replace('CmdOrCtrl', isMac ? 'Cmd' : 'Ctrl'),
    })),
  );
}

/** In the order in which macOS writes them. */
const MAC_MODIFIERS: Record<string, string> = { Ctrl: '⌃', Alt: '⌥', Shift: '⇧', Cmd: '⌘' };

/** The keys of an accelerator, as that system's menus name them. */
export function keyNames(accelerator: string, isMac: boolean): string[] {
  const keys = accelerator.split('+');
  if (!isMac) return keys;
  const held = Object.keys(MAC_MODIFIERS).filter((name) => keys.includes(name));
  return [...held.map((name) => MAC_MODIFIERS[name]), ...keys.filter((key) => !held.includes(key))];
}
