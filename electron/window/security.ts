import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { app, protocol, type Session, session } from 'electron';

const ORIGIN = 'app://bodeterm';
export const PAGE_URL = `${ORIGIN}/index.html`;

/** xterm.js and plotly both style elements inline. Plotly draws a PNG through a blob image. */
const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "worker-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "font-src 'self'",
  "img-src 'self' data: blob:",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

const TYPES: Record<string, string> = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.woff2': 'font/woff2',
};

/** Must run before the app is ready. */
export function hardenApp(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: 'app', privileges: { standard: true, secure: true } }]);
  app.commandLine.appendSwitch('no-proxy-server');
  app.commandLine.appendSwitch('disable-background-networking');
  app.on('session-created', (created) => created.setSpellCheckerEnabled(false));
  app.on('web-contents-created', (_event, contents) => {
    contents.on('will-navigate', (event) => event.preventDefault());
    contents.on('will-attach-webview', (event) => event.preventDefault());
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
  });
}

async function serve(folder: string, url: string): Promise<Response> {
  const name = new URL(url).pathname.slice(1);
  const body = /^[\w-]+\.\w+$/.test(name) ? await readFile(join(folder, name)).catch(() => null) : null;
  const headers = {
    'content-type': `${TYPES[extname(name)]}; charset=utf-8`,
    'content-security-policy': POLICY,
  };
  return body ? new Response(body, { headers }) : new Response(null, { status: 404 });
}

/** A session that stores nothing, is granted nothing, and can load nothing but what `respond` gives it. */
function closedSession(name: string, respond: (url: string) => Promise<Response>): Session {
  const own = session.fromPartition(name);
  own.protocol.handle('app', (request) => respond(request.url));
  own.setPermissionRequestHandler((_contents, _permission, answer) => answer(false));
  own.setPermissionCheckHandler(() => false);
  own.webRequest.onBeforeRequest(({ url }, answer) => {
    answer({
      cancel: ![`${ORIGIN}/`, `blob:${ORIGIN}/`, 'data:', 'devtools:'].some((start) => url.startsWith(start)),
    });
  });
  return own;
}

export function pageSession(folder: string): Session {
  return closedSession('window', (url) => serve(folder, url));
}

const printing = new Map<string, Uint8Array>();
let printer: Session | undefined;

/** Serves a report to be printed, until `forget`. A session is never freed, so all reports share one. */
export function printSession(
  name: string,
  html: Uint8Array,
): { session: Session; url: string; forget(): void } {
  printer ??= closedSession('print', async (url) => {
    const body = printing.get(url);
    return new Response(body, {
      status: body ? 200 : 404,
      headers: { 'content-type': 'text/html; charset=utf-8' },
    });
  });
  const url = `${ORIGIN}/${name}.html`;
  printing.set(url, html);
  return { session: printer, url, forget: () => void printing.delete(url) };
}
