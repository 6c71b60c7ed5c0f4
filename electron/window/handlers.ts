import { readFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import type { BrowserWindow } from 'electron';
import { ClipboardItem, clipboard, type NativeImage, nativeImage, shell } from 'electron';
import { formatBytes } from '../../shared/common/text';
import type { PortChoice } from '../../shared/link/capture-status';
import type { Capture } from '../capture/capture';
import { portChoices, systemPorts } from '../links/port-list';
import { othersRunning } from '../release/client';
import type { DirectKeys } from './direct-keys';
import type { Handlers } from './ipc';
import { openOutsideLink, readManual } from './manual';
import { printPdf } from './print-pdf';
import { type ServerHost, serverHandlers } from './server-handlers';

export interface HandlerHost extends ServerHost {
  window: BrowserWindow;
  capture: Capture;
  directKeys: DirectKeys;
  distFolder: string;
  takeBacklog(): { errors: string[]; paths: string[] };
}

const LARGEST_READ = 4 * 2 ** 20;

/** A board that another window has is not the one to offer first. */
async function listPorts(): Promise<PortChoice[]> {
  const [ports, others] = await Promise.all([systemPorts(), othersRunning()]);
  return portChoices(ports).map((choice) =>
    others.some(({ port }) => port === choice.path)
      ? { ...choice, label: `${choice.label} (in another window)`, likelyArduino: false }
      : choice,
  );
}

async function rescueLog({ capture, files }: HandlerHost, how: 'retry' | 'elsewhere'): Promise<void> {
  const log = capture.recorder.troubledLog;
  if (!log) return;
  const lostBytes = log.holding?.lostBytes;
  if (how === 'retry') await log.retry();
  else {
    const path = await files.chooseSavePath(basename(log.path));
    if (path) await log.moveTo(path);
  }
  if (log.holding) return;
  const lost = lostBytes ? ` It lacks at least ${formatBytes(lostBytes)} that did not fit in memory.` : '';
  capture.report(lost ? 'error' : 'info', `The log is now written to ${log.path}.${lost}`);
}

/** `ClipboardItem` took the place of `writeImage` in Electron 44. */
async function copyImage(png: Uint8Array): Promise<void> {
  if (ClipboardItem)
    return clipboard.write([new ClipboardItem({ 'image/png': new Blob([png], { type: 'image/png' }) })]);
  const older = clipboard as unknown as { writeImage(image: NativeImage): void };
  older.writeImage(nativeImage.createFromBuffer(Buffer.from(png)));
}

export function handlersFor(host: HandlerHost): Handlers {
  const { capture, configuration, files, questions } = host;
  const { connection, recorder } = capture;
  const revealable = (path: string | null): string | null => path && files.grant([path])[0];
  return {
    startUp: () => ({
      config: configuration.config,
      status: capture.status,
      tapeLength: recorder.tape.length,
      questions: questions.pending,
      ...host.takeBacklog(),
    }),
    listPorts,
    connect: () => connection.connect(),
    disconnect: () => connection.disconnect(),
    toggleRelease: () => connection.toggleRelease(),
    send: (bytes) => capture.send(bytes),
    startMotors: (what) => capture.board.start(what),
    measure: (what, series) => capture.board.measuring.measure(what, series),
    beginSeries: () => capture.board.measuring.beginSeries(),
    endSeries: (series) => capture.board.measuring.endSeries(series),
    identifyBoard: async () => void (await capture.board.measuring.identify()),
    stopMotors: () => capture.board.stop(),
    setPlan: (plan) => capture.board.setPlan(plan),
    resetBoard: () => capture.resetBoard(),
    mayPaste: (text) => capture.board.mayPaste(text),
    reportFocus: (focus, time) => host.directKeys.reportFocus(focus, time),
    resize: (size) => capture.resize(size),
    tapeLength: () => recorder.tape.length,
    readTape: (start, end) => recorder.read(start, Math.min(end, start + LARGEST_READ)),
    readArrivals: (start, end, origin) => recorder.tape.arrivals.read(start, end, origin),
    reveal: (path) => void (files.isGranted(path) && shell.showItemInFolder(path)),
    rescueLog: (how) => rescueLog(host, how),
    eventLog: () => capture.events,
    answer: (id, answer) => questions.answer(id, answer),

    changeSession: (change) => configuration.changeSession(change),
    loadSession: (name) => configuration.loadSession(name),
    saveSession: (name) => configuration.saveSession(name),
    deleteSession: (name) => configuration.deleteSession(name),
    importPutty: async (from) => {
      const paths = from === 'file' ? await files.choosePaths('files') : [undefined];
      return configuration.importPutty(paths);
    },
    changeAnalysis: (change) => configuration.change('analysis', change),
    changeView: (change) => configuration.change('view', change),
    changeScope: (change) => configuration.change('scope', change),
    changeReport: (change) => configuration.change('report', change),

    keepWorkspace: (sets) =>
      configuration.keepWorkspace(sets.filter(({ paths }) => paths.every((path) => files.isGranted(path)))),

    copyImage,
    plotlySource: () => readFile(join(host.distFolder, 'renderer', 'plotly.js'), 'utf8'),
    readClipboard: async () => await clipboard.readText(),
    writeClipboard: async (text) => await clipboard.writeText(text),
    printPdf: (html) => printPdf(html, host.window),
    manual: () => readManual(host.distFolder),
    openOutsideLink: (address) => openOutsideLink(host.distFolder, address),

    ...serverHandlers(host),

    choosePaths: (kind) => files.choosePaths(kind),
    listFiles: (paths) => files.list(paths),
    readFile: (path, start, end) => files.read(path, start, end),
    saveFile: (file) => files.save(file).then(revealable),
    beginExport: (name) => files.beginExport(name).then(revealable),
    writeExport: (folder, exported) => files.writeExport(folder, exported),
  };
}
