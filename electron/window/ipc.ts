import { type BrowserWindow, type IpcMainInvokeEvent, ipcMain } from 'electron';
import { CHANNELS } from '../../shared/app/channels';
import {
  type ArgumentsOf,
  type Events,
  type Outcome,
  REQUESTS,
  type ReplyOf,
  type RequestName,
} from '../../shared/app/contract';
import { messageOf } from '../../shared/common/errors';
import { PAGE_URL } from './security';

export type Handlers = {
  [Name in RequestName]: (...args: ArgumentsOf<Name>) => ReplyOf<Name> | Promise<ReplyOf<Name>>;
};

export type Tell = <Name extends keyof Events>(name: Name, payload: Events[Name]) => void;

export function tellerFor(window: BrowserWindow): Tell {
  return (name, payload) => {
    if (window.isDestroyed() || window.webContents.isCrashed()) return;
    window.webContents.send(CHANNELS.event, name, payload);
  };
}

/** Answers our own page alone, and only requests that the contract describes. */
export function serveRequests(
  window: BrowserWindow,
  handlers: Handlers,
  onDropped: (paths: string[]) => void,
): void {
  const isOurs = (event: IpcMainInvokeEvent): boolean =>
    !window.isDestroyed() && event.sender === window.webContents && event.senderFrame?.url === PAGE_URL;

  ipcMain.handle(CHANNELS.request, async (event, name: RequestName, args: unknown): Promise<Outcome> => {
    if (!isOurs(event) || !Object.hasOwn(REQUESTS, name)) return { error: 'Refused an unknown request.' };
    const parsed = REQUESTS[name].safeParse(args);
    if (!parsed.success) {
      const [{ path, message }] = parsed.error.issues;
      return { error: `Refused a bad value for ${String(path[1] ?? name)}. ${message}` };
    }
    try {
      return { reply: await (handlers[name] as (...all: unknown[]) => unknown)(...parsed.data) };
    } catch (error) {
      return { error: messageOf(error) };
    }
  });
  ipcMain.handle(CHANNELS.dropped, (event, paths: unknown) => {
    if (isOurs(event)) onDropped(REQUESTS.listFiles.parse([paths])[0]);
  });
}
