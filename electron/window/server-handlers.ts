import { dirname } from 'node:path';
import { InputError } from '../../shared/common/errors';
import { remove } from '../files/disk';
import { inBackground } from '../files/disk-work';
import { serverSession } from '../settings/session-for';
import type { Configuration } from './configuration';
import type { FileAccess } from './file-access';
import type { Handlers, Tell } from './ipc';
import type { Questions } from './questions';
import type { ServerBrowser } from './server-browser';
import { throttled } from './throttle';

type ServerRequest =
  | 'openServer'
  | 'closeServer'
  | 'browseServer'
  | 'fetchFromServer'
  | 'beginServerExport'
  | 'sendServerExport';

export interface ServerHost {
  configuration: Configuration;
  files: FileAccess;
  questions: Questions;
  logFolder: string;
  tell: Tell;
}

export function serverHandlers({
  configuration,
  files,
  questions,
  logFolder,
  tell,
}: ServerHost): Pick<Handlers, ServerRequest> {
  let browser: ServerBrowser | null = null;
  let staged: string | null = null;
  let share = 0;
  const tellProgress = throttled(100, () => tell('transferShare', share));
  const connected = (): ServerBrowser => {
    if (!browser) throw new InputError('Connect to a server first.');
    return browser;
  };
  const closeServer = async (): Promise<void> => {
    const open = browser;
    browser = null;
    await open?.close();
  };
  return {
    openServer: async (address) => {
      await closeServer();
      const { settings, session } = configuration.config;
      const { ServerBrowser } = await import('./server-browser');
      // The keys and agent in use count here too, but a pinned host key only for its own host.
      const wanted = await inBackground(
        serverSession(address, { changes: {} }, { ...settings, defaults: session }),
      );
      if (wanted.host !== session.host && wanted.hostKeys === session.hostKeys) wanted.hostKeys = '';
      browser = await ServerBrowser.open(wanted, questions.ask, (done) => {
        share = done;
        tellProgress();
      });
      return browser.browse('.');
    },
    closeServer,
    browseServer: (folder) => connected().browse(folder),
    fetchFromServer: async (name) => files.grant([await connected().fetch(name, logFolder)]),
    beginServerExport: async (name) => (staged = await files.beginTemporaryExport(name)),
    sendServerExport: async () => {
      if (!staged) throw new InputError('There is no export to send.');
      const folder = staged;
      staged = null;
      return connected()
        .send(folder)
        .finally(() => inBackground(remove(dirname(folder))));
    },
  };
}
