import { contextBridge, ipcRenderer, webUtils } from 'electron';
import { CHANNELS } from '../shared/app/channels';
import type { Bridge } from '../shared/app/contract';

/** `webUtils` came with Electron 29, and `File.path` went with 32. */
function pathOf(file: File): string {
  if (webUtils) return webUtils.getPathForFile(file);
  // A plain object from the page could carry any `path`; only a real File is believed.
  return file instanceof File ? ((file as File & { path?: string }).path ?? '') : '';
}

const bridge: Bridge<File> = {
  request: (name, args) => ipcRenderer.invoke(CHANNELS.request, name, args),
  listen: (listener) => {
    ipcRenderer.on(CHANNELS.event, (_event, name, payload) => listener(name, payload));
  },
  pathsOf: async (files) => {
    const paths = files.map(pathOf);
    if (paths.includes('')) return [];
    await ipcRenderer.invoke(CHANNELS.dropped, paths);
    return paths;
  },
};

contextBridge.exposeInMainWorld('bodeterm', bridge);
