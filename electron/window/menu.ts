import { Menu, type MenuItemConstructorOptions } from 'electron';
import type { WindowCommand } from '../../shared/contract';
import type { Application } from './application';

export function installMenu(application: Application): void {
  const command = (label: string, name: WindowCommand, accelerator?: string): MenuItemConstructorOptions => ({
    id: name,
    label,
    accelerator,
    click: () => application.tell('command', name),
  });
  Menu.setApplicationMenu(
    Menu.buildFromTemplate([
      {
        label: '&File',
        submenu: [
          command('&Open…', 'open-files', 'CmdOrCtrl+O'),
          command('Open &Folder…', 'open-folder', 'CmdOrCtrl+Shift+O'),
          command('&Export…', 'export', 'CmdOrCtrl+Shift+E'),
          command('Export &All…', 'export-all'),
          { role: 'quit' },
        ],
      },
      {
        label: '&Connection',
        submenu: [command('&Connect or Disconnect', 'toggle-connection', 'CmdOrCtrl+Shift+K')],
      },
      {
        label: '&View',
        submenu: [
          command('&Bode', 'show-bode', 'CmdOrCtrl+1'),
          command('&Trial', 'show-trial', 'CmdOrCtrl+2'),
          command('T&able', 'show-table', 'CmdOrCtrl+3'),
          command('&Next Pane', 'next-pane', 'F6'),
        ],
      },
    ]),
  );
}
