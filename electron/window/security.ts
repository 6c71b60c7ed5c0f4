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

/** A session that stores nothing, is granted nothing, and can load nothing but the files in `folder`. */
export function pageSession(folder: string): Session {
  const own = session.fromPartition('window');
  own.protocol.handle('app', (request) => serve(folder, request.url));
  own.setPermissionRequestHandler((_contents, _permission, answer) => answer(false));
  own.setPermissionCheckHandler(() => false);
  own.webRequest.onBeforeRequest(({ url }, answer) => {
    answer({
      cancel: ![`${ORIGIN}/`, `blob:${ORIGIN}/`, 'data:', 'devtools:'].some((start) => url.startsWith(start)),
    });
  });
  return own;
}
