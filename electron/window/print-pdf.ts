import { randomUUID } from 'node:crypto';
import { app, BrowserWindow, type PrintToPDFOptions } from 'electron';
import { InputError } from '../../shared/common/errors';
import { printSession } from './security';

const LONGEST_MS = 120_000;
const LETTER_COUNTRIES = ['US', 'CA', 'MX', 'PH'];

/** Chromium fills in the spans, as text. */
const FOOTER = `<div style="display: flex; gap: 24px; width: 100%; margin: 0 8% 3mm; color: #576170; font: 8px Arial, sans-serif; white-space: nowrap">
<span class="title" style="flex: 1; overflow: hidden; text-overflow: ellipsis"></span>
<span>Page <span class="pageNumber"></span> of <span class="totalPages"></span></span></div>`;

function printOptions(): PrintToPDFOptions {
  return {
    pageSize: LETTER_COUNTRIES.includes(app.getLocaleCountryCode()) ? 'Letter' : 'A4',
    printBackground: true,
    displayHeaderFooter: true,
    headerTemplate: '<span></span>',
    footerTemplate: FOOTER,
  };
}

/** The report is drawn and printed in a hidden window with a process of its own, so a capture never waits for it. */
export async function printPdf(html: Uint8Array, owner: BrowserWindow): Promise<Uint8Array> {
  const { session, url, forget } = printSession(randomUUID(), html);
  const window = new BrowserWindow({
    show: false,
    focusable: false,
    skipTaskbar: true,
    webPreferences: { session, sandbox: true, contextIsolation: true, backgroundThrottling: false },
  });
  const print = async (): Promise<Uint8Array> => {
    await window.loadURL(url);
    await window.webContents.executeJavaScript('window.drawn');
    return window.webContents.printToPDF(printOptions());
  };
  let giveUp = (): void => {};
  const failure = new Promise<never>((_, reject) => {
    giveUp = () =>
      reject(new InputError('The PDF could not be made. Save the report as HTML, and print that.'));
  });
  const timer = setTimeout(giveUp, LONGEST_MS);
  window.webContents.once('render-process-gone', giveUp);
  // The app quits only when its last window has gone.
  owner.once('closed', giveUp);
  try {
    return await Promise.race([print(), failure]);
  } finally {
    clearTimeout(timer);
    owner.off('closed', giveUp);
    if (!window.isDestroyed()) window.destroy();
    forget();
  }
}
