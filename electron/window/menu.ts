import { app, dialog, type MenuItemConstructorOptions as Item, Menu } from 'electron';
import { version } from '../../package.json';
import type { WindowCommand } from '../../shared/contract';
import type { Application } from './application';
import { saveSketch } from './save-sketch';

const isMac = process.platform === 'darwin';
const SEPARATOR: Item = { type: 'separator' };

/** Plain Ctrl and a letter belongs to the board, so outside macOS these shortcuts add Shift. */
function shortcut(key: string): string {
  return isMac ? `Cmd+${key}` : `Ctrl+Shift+${key}`;
}

function template(application: Application): Item[] {
  const { capture, configuration, tell } = application;
  const { session, connection, status } = capture;
  const command = (label: string, id: WindowCommand, accelerator?: string): Item => ({
    id,
    label,
    accelerator,
    click: () => {
      application.directKeys.doubt();
      tell('command', id);
    },
  });
  const action = (label: string, id: string, run: () => unknown, more: Item = {}): Item => ({
    id,
    label,
    click: () => application.attempt(run),
    ...more,
  });
  const option = (label: string, id: 'timestamps' | 'hexView' | 'foldRows'): Item =>
    action(label, id, () => configuration.changeSession({ [id]: !capture.session[id] }), {
      type: 'checkbox',
      checked: session[id],
    });
  const line = (id: 'dtr' | 'rts'): Item =>
    action(
      id.toUpperCase(),
      id,
      () => capture.setLines({ [id]: !capture.status[id] }).finally(() => application.rebuildMenu()),
      {
        type: 'checkbox',
        checked: status[id],
        enabled: !!connection.link?.setLines,
      },
    );
  const connected = { enabled: status.state !== 'closed' && status.state !== 'connecting' };
  const settings = command('&Settings…', 'settings', 'CmdOrCtrl+,');
  const about = (): unknown =>
    dialog.showMessageBox(application.window, {
      title: 'About bodeterm',
      message: `bodeterm ${version}`,
      detail: `A serial terminal and frequency-response lab. MIT licence.\nElectron ${process.versions.electron}`,
    });

  const macMenu: Item = {
    label: app.name,
    submenu: [
      { role: 'about' },
      SEPARATOR,
      settings,
      SEPARATOR,
      { role: 'hide' },
      { role: 'hideOthers' },
      SEPARATOR,
      { role: 'quit' },
    ],
  };
  const clipboardItems: Item[] = isMac
    ? [
        { role: 'undo' },
        { role: 'redo' },
        SEPARATOR,
        { role: 'cut' },
        { role: 'copy' },
        { role: 'paste' },
        { role: 'selectAll' },
      ]
    : [command('&Copy', 'copy', shortcut('C')), command('&Paste', 'paste', shortcut('V'))];
  return [
    ...(isMac ? [macMenu] : []),
    {
      label: '&File',
      submenu: [
        command('&Open…', 'open-files', 'CmdOrCtrl+O'),
        command('Open &Folder…', 'open-folder', 'CmdOrCtrl+Shift+O'),
        command('Open from Ser&ver…', 'server'),
        SEPARATOR,
        command('&Export…', 'export', shortcut('E')),
        command('Export &All…', 'export-all'),
        command('Save &Report…', 'report'),
        SEPARATOR,
        command('Saved Sess&ions…', 'sessions'),
        ...(isMac
          ? [{ role: 'close' } as Item]
          : [settings, SEPARATOR, { role: 'quit', accelerator: 'Ctrl+Q' } as Item]),
      ],
    },
    {
      label: '&Edit',
      submenu: [
        ...clipboardItems,
        command('Copy &All', 'copy-all'),
        SEPARATOR,
        command('&Find…', 'find', shortcut('F')),
        SEPARATOR,
        command('C&lear Scrollback', 'clear-scrollback', shortcut('K')),
        command('&Reset Terminal', 'reset-terminal'),
      ],
    },
    {
      label: '&Connection',
      submenu: [
        command(status.state === 'closed' ? '&Connect' : 'Dis&connect', 'toggle-connection', shortcut('D')),
        action(
          status.state === 'released' ? 'Res&ume' : 'Release Port for an &Upload',
          'release',
          () => connection.toggleRelease(),
          {
            ...connected,
            accelerator: shortcut('U'),
          },
        ),
        SEPARATOR,
        action('&Stop the Motors', 'stop', () => capture.board.stop(), connected),
        action('&Reset Board', 'reset-board', () => capture.resetBoard(), {
          enabled: !!connection.link?.setLines,
          accelerator: shortcut('R'),
        }),
        action('Send &Break', 'send-break', () => capture.sendBreak(), {
          enabled: !!connection.link?.sendBreak,
        }),
        line('dtr'),
        line('rts'),
        SEPARATOR,
        action(
          status.logging ? 'Begin a &New Log' : 'Start Loggi&ng',
          'begin-log',
          () => capture.beginLog(),
          {
            ...connected,
            accelerator: shortcut('N'),
          },
        ),
        action('Stop &Logging', 'stop-log', () => capture.stopLogging(), { enabled: status.logging }),
        command('&Event Log…', 'event-log'),
      ],
    },
    {
      label: '&View',
      submenu: [
        command('&Bode', 'show-bode', 'CmdOrCtrl+1'),
        command('&Trial', 'show-trial', 'CmdOrCtrl+2'),
        command('T&able', 'show-table', 'CmdOrCtrl+3'),
        command('Batter&y', 'show-battery', 'CmdOrCtrl+4'),
        command('&Model', 'show-model', 'CmdOrCtrl+5'),
        command('&Design', 'show-design', 'CmdOrCtrl+6'),
        command('&Next Pane', 'next-pane', 'F6'),
        command('Show or Hide the Te&rminal', 'toggle-terminal', shortcut('T')),
        SEPARATOR,
        option('F&old Data Rows', 'foldRows'),
        option('Time&stamps', 'timestamps'),
        option('&Hex View', 'hexView'),
        SEPARATOR,
        { role: 'zoomIn', accelerator: 'CmdOrCtrl+=' },
        { role: 'zoomOut' },
        { role: 'resetZoom' },
        { role: 'togglefullscreen' },
        action('Reload &Window', 'reload', () => application.reloadPage()),
      ],
    },
    ...(isMac ? [{ role: 'windowMenu' } as Item] : []),
    {
      label: '&Help',
      role: 'help',
      submenu: [
        action('Save the Arduino &Sketch…', 'save-sketch', () => saveSketch(application)),
        action('&About bodeterm', 'about', about),
      ],
    },
  ];
}

/** What the menus show of the app's state. They are built again only when this changes. */
export function menuState({ capture }: Application): string {
  const { state, logging, dtr, rts } = capture.status;
  const { foldRows, timestamps, hexView } = capture.session;
  return [state, logging, dtr, rts, foldRows, timestamps, hexView].join();
}

export function installMenu(application: Application): void {
  Menu.setApplicationMenu(Menu.buildFromTemplate(template(application)));
}
