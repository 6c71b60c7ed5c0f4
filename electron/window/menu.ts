import type { BrowserWindow } from 'electron';
import { app, dialog, type MenuItemConstructorOptions as Item, Menu } from 'electron';
import { version } from '../../package.json';
import type { WindowCommand } from '../../shared/app/contract';
import { shortcuts } from '../../shared/app/shortcuts';
import type { Capture } from '../capture/capture';
import type { Configuration } from './configuration';
import type { DirectKeys } from './direct-keys';
import type { Tell } from './ipc';

export interface MenuHost {
  window: BrowserWindow;
  capture: Capture;
  configuration: Configuration;
  directKeys: DirectKeys;
  tell: Tell;
  attempt(action: () => unknown): void;
  rebuildMenu(): void;
  reloadPage(): void;
  saveSketch(): Promise<void>;
}

const isMac = process.platform === 'darwin';
const SEPARATOR: Item = { type: 'separator' };

const ACCELERATORS = new Map(shortcuts(isMac).map(({ id, accelerator }) => [id, accelerator]));

function role(name: Item['role'], id: string): Item {
  return { id, role: name, accelerator: ACCELERATORS.get(id) };
}

function template(host: MenuHost): Item[] {
  const { capture, configuration, tell } = host;
  const { session, connection, status } = capture;
  const command = (label: string, id: WindowCommand): Item => ({
    id,
    label,
    accelerator: ACCELERATORS.get(id),
    click: () => {
      host.directKeys.doubt();
      tell('command', id);
    },
  });
  const action = (label: string, id: string, run: () => unknown, more: Item = {}): Item => ({
    id,
    label,
    accelerator: ACCELERATORS.get(id),
    click: () => host.attempt(run),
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
      () => capture.setLines({ [id]: !capture.status[id] }).finally(() => host.rebuildMenu()),
      {
        type: 'checkbox',
        checked: status[id],
        enabled: !!connection.link?.setLines,
      },
    );
  const connected = { enabled: status.state !== 'closed' && status.state !== 'connecting' };
  const settings = command('&Settings…', 'settings');
  const about = (): unknown =>
    dialog.showMessageBox(host.window, {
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
      role('quit', 'quit'),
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
    : [command('&Copy', 'copy'), command('&Paste', 'paste')];
  return [
    ...(isMac ? [macMenu] : []),
    {
      label: '&File',
      submenu: [
        action('&New Window', 'new-window', async () => (await import('./new-window')).openNewWindow()),
        command('&Open…', 'open-files'),
        command('Open &Folder…', 'open-folder'),
        command('Open from Ser&ver…', 'server'),
        SEPARATOR,
        command('&Export…', 'export'),
        command('Export &All…', 'export-all'),
        command('Save &Report…', 'report'),
        SEPARATOR,
        command('Saved Sess&ions…', 'sessions'),
        ...(isMac ? [{ role: 'close' } as Item] : [settings, SEPARATOR, role('quit', 'quit')]),
      ],
    },
    {
      label: '&Edit',
      submenu: [
        ...clipboardItems,
        command('Copy &All', 'copy-all'),
        SEPARATOR,
        command('&Find…', 'find'),
        SEPARATOR,
        command('C&lear Scrollback', 'clear-scrollback'),
        command('&Reset Terminal', 'reset-terminal'),
      ],
    },
    {
      label: '&Connection',
      submenu: [
        command(status.state === 'closed' ? '&Connect' : 'Dis&connect', 'toggle-connection'),
        action(
          status.state === 'released' ? 'Res&ume' : 'Release Port for an &Upload',
          'release',
          () => connection.toggleRelease(),
          connected,
        ),
        SEPARATOR,
        action('&Stop the Motors', 'stop', () => capture.board.stop(), connected),
        action('&Reset Board', 'reset-board', () => capture.resetBoard(), {
          enabled: !!connection.link?.setLines,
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
          connected,
        ),
        action('Stop &Logging', 'stop-log', () => capture.stopLogging(), { enabled: status.logging }),
        command('&Event Log…', 'event-log'),
      ],
    },
    {
      label: '&View',
      submenu: [
        command('&Bode', 'show-bode'),
        command('S&cope', 'show-scope'),
        command('&Trial', 'show-trial'),
        command('T&able', 'show-table'),
        command('Batter&y', 'show-battery'),
        command('&Model', 'show-model'),
        command('&Design', 'show-design'),
        command('&Next Pane', 'next-pane'),
        command('Show or Hide the Te&rminal', 'toggle-terminal'),
        SEPARATOR,
        option('F&old Data Rows', 'foldRows'),
        option('Time&stamps', 'timestamps'),
        option('&Hex View', 'hexView'),
        SEPARATOR,
        role('zoomIn', 'zoom-in'),
        role('zoomOut', 'zoom-out'),
        role('resetZoom', 'zoom-reset'),
        role('togglefullscreen', 'full-screen'),
        action('Reload &Window', 'reload', () => host.reloadPage()),
      ],
    },
    ...(isMac ? [{ role: 'windowMenu' } as Item] : []),
    {
      label: '&Help',
      role: 'help',
      submenu: [
        command('&Manual', 'help'),
        command('&Keys', 'keys'),
        command('Open an &Example Run', 'example'),
        SEPARATOR,
        action('Save the Arduino &Sketch…', 'save-sketch', () => host.saveSketch()),
        action('&About bodeterm', 'about', about),
      ],
    },
  ];
}

/** What the menus show of the app's state. They are built again only when this changes. */
export function menuState(capture: Capture): string {
  const { state, logging, dtr, rts } = capture.status;
  const { foldRows, timestamps, hexView } = capture.session;
  return [state, logging, dtr, rts, foldRows, timestamps, hexView].join();
}

export function installMenu(host: MenuHost): void {
  Menu.setApplicationMenu(Menu.buildFromTemplate(template(host)));
}
