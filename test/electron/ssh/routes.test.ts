import { execFile, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { SocksClient } from 'socks';
import { afterAll, beforeAll, expect, it, onTestFinished, vi } from 'vitest';
import { parseSessionFlags } from '../../../electron/command/session-flags';
import { sessionFor } from '../../../electron/settings/session-for';
import { defaultSettings } from '../../../shared/app/settings';
import { Refusal } from '../../../shared/common/errors';
import { started } from '../../support/cli';
import {
  asPpk,
  freePort,
  LOOPBACK,
  listening,
  startRelay,
  startSshd,
  untilListening,
} from '../../support/servers';
import { sharedSshd } from '../../support/ssh-links';

const { sshd, open, expectLogin, home } = sharedSshd(['X11Forwarding yes', 'AddressFamily inet']);

/** It speaks first, as a board behind a bridge does, and then echoes. */
const board = createServer((socket) => {
  socket.on('error', () => {}).write('hello\n');
  socket.pipe(socket);
});
let ppk, raw;
beforeAll(async () => {
  ppk = asPpk(sshd.userKey);
  raw = { protocol: 'raw', host: 'localhost', port: await listening(board) };
});
afterAll(() => void board.close());

const flagged = (...words) => sessionFor(parseSessionFlags(words), defaultSettings());
const jumpAddress = (port = sshd.port) => `${sshd.user}@${LOOPBACK}:${port}`;

async function expectBoard(changes, ...more) {
  const seen = await open({ ...raw, ...changes }, ...more);
  seen.link.write(Buffer.from('g'));
  await expect.poll(() => seen.text, { interval: 10 }).toBe('hello\ng');
  return seen;
}

/** Saves a session as PuTTY does. Its proxy is used for this computer too. */
function saveInPutty(name, more) {
  const values = {
    ...{
      Protocol: 'ssh',
      HostName: LOOPBACK,
      PortNumber: sshd.port,
      UserName: sshd.user,
      PublicKeyFile: ppk,
    },
    ...{
      SSHManualHostKeys: `${sshd.hostKey.fingerprint}=`,
      RemoteCommand: 'echo in',
      ProxyLocalhost: 1,
      ...more,
    },
  };
  mkdirSync(join(home(), 'sessions'), { recursive: true });
  writeFileSync(
    join(home(), 'sessions', name),
    Object.entries(values)
      .map(([key, value]) => `${key}=${value}\n`)
      .join(''),
  );
}

async function expectBothLogIn(name) {
  const plink = started('plink', ['-batch', '-load', name, '-T'], home());
  await expectLogin(flagged('-load', name));
  expect([await plink.ended, plink.stdout]).toEqual([0, 'in\n']);
}

it('forwards ports both ways, and is a SOCKS proxy for plink and others, listening on loopback alone', async () => {
  const [here, there, socks] = [await freePort(), await freePort(), await freePort()];
  await open({
    noShell: true,
    forwards: `L${here}:${LOOPBACK}:${raw.port},R${there}=${LOOPBACK}:${raw.port} D${socks}`,
  });
  for (const port of [here, there, socks]) await untilListening(port);
  for (const port of [here, there]) await expectBoard({ port, host: LOOPBACK });
  const reach = (type, host, port) =>
    SocksClient.createConnection({
      command: 'connect',
      proxy: { host: LOOPBACK, port: socks, type },
      destination: { host, port },
    });
  for (const [type, host] of [
    [4, LOOPBACK],
    [4, 'localhost'],
    [5, 'localhost'],
  ]) {
    const { socket } = await reach(type, host, raw.port);
    expect(String(await once(socket, 'data'))).toBe('hello\n');
    socket.destroy();
  }
  await expect(reach(5, LOOPBACK, await freePort())).rejects.toThrow(/refused/i);
  saveInPutty('lab', { ProxyMethod: 2, ProxyHost: LOOPBACK, ProxyPort: socks });
  await expectBothLogIn('lab');
});

it("goes through plink's SOCKS proxy, and never round one that is down", async () => {
  const port = await freePort();
  const proxyAddress = `${LOOPBACK}:${port}`;
  await expect(open({ ...raw, proxyKind: 'socks5', proxyAddress })).rejects.toThrow(/Cannot reach the proxy/);
  await expectBoard({ proxyKind: 'socks5', proxyAddress, proxyExcept: '10.*, LOCAL*' });
  const words = sshd.flags.with(sshd.flags.indexOf('-i') + 1, ppk);
  const plink = started('plink', [...words, '-N', '-D', proxyAddress, `${sshd.user}@${LOOPBACK}`], home());
  onTestFinished(() => void plink.child.kill());
  await untilListening(port);
  for (const proxyKind of ['socks4', 'socks5']) await expectBoard({ proxyKind, proxyAddress });
});

it('goes through an HTTP proxy that wants a password, with no byte lost behind its answer', async () => {
  const proxy = createServer((near) => {
    const onRequest = (request) => {
      if (!request.includes(`Proxy-Authorization: Basic ${btoa('me:sesame')}\r\n`))
        return near.write(
          'HTTP/1.1 407 Who\r\nProxy-Authenticate: Basic realm="lab"\r\nContent-Length: 2\r\n\r\nno',
        );
      near.off('data', onRequest).pause();
      const far = connect(Number(/^CONNECT \S+:(\d+) /.exec(request)[1]), LOOPBACK).on('error', () =>
        near.destroy(),
      );
      far.once('data', (first) => {
        near.write(Buffer.concat([Buffer.from('HTTP/1.1 200 OK\r\n\r\n'), first]));
        near.pipe(far).pipe(near);
      });
    };
    near.on('error', () => {}).on('data', onRequest);
  });
  onTestFinished(() => void proxy.close());
  const port = await listening(proxy);
  const { changes } = parseSessionFlags(['-proxy', `http://me@${LOOPBACK}:${port}`]);
  await expect(open({ ...raw, ...changes }, ['wrong'])).rejects.toThrow(Refusal);
  await expectBoard(changes, ['sesame']);
  saveInPutty('lab', {
    ProxyMethod: 3,
    ProxyHost: LOOPBACK,
    ProxyPort: port,
    ProxyUsername: 'me',
    ProxyPassword: 'sesame',
  });
  await expectBothLogIn('lab');
});

it('jumps through a saved session as plink does, or through a chain of hosts, and notices one that is lost', async () => {
  const relay = await startRelay(sshd.port);
  onTestFinished(relay.stop);
  saveInPutty('gate', { PortNumber: relay.port });
  saveInPutty('lab', { ProxyMethod: 6, ProxyHost: 'gate' });
  await expectBothLogIn('lab');
  const seen = await expectBoard({ proxyKind: 'ssh', proxyAddress: `gate,${jumpAddress()}` });
  relay.cut();
  await expect.poll(() => seen.ends).toEqual([true]);

  const jump = { proxyKind: 'ssh', proxyAddress: jumpAddress() };
  await expect(open({ ...jump, port: await freePort() })).rejects.toThrow(/jump host .* cannot reach/);
  await expect(open({ ...jump, hostKeys: '' })).rejects.toThrow(`[${LOOPBACK}]:${sshd.port} is unknown`);
  saveInPutty('gate', { ProxyMethod: 6, ProxyHost: 'lab' });
  await expect(open(flagged('-load', 'lab'))).rejects.toThrow(/in a circle/);
});

it('runs a proxy command that the command line gave, and none that a session names', async () => {
  const session = flagged('-raw', `${LOOPBACK}:${raw.port}`, '-proxycmd', 'socat - TCP:%host:%port');
  await expectBoard(session);
  await expect(open({ ...session, port: sshd.port })).rejects.toThrow(/-proxycmd/);
});

it("forwards X11 only when asked, and keeps the display's own cookie from the server", async () => {
  const [authority, cookie] = [join(home(), 'Xauthority'), 'c0'.repeat(16)];
  vi.stubEnv('XAUTHORITY', authority);
  const allow = (display) => execFileSync('xauth', ['add', display, '.', cookie], { stdio: 'ignore' });
  allow(':0');
  const server = spawn('Xvfb', [
    '-displayfd',
    '1',
    '-auth',
    authority,
    '-screen',
    '0',
    '123x45x8',
    '-extension',
    'GLX',
  ]);
  onTestFinished(() => void server.kill());
  const x11Display = `:${String(await once(server.stdout, 'data')).trim()}`;
  const root = ['-root', '-display', x11Display];
  await expect(promisify(execFile)('xwininfo', root, { env: { PATH: process.env.PATH } })).rejects.toThrow();
  allow(x11Display);
  const remoteCommand = 'xwininfo -root; xauth list; XAUTHORITY=/dev/null xwininfo -root';
  const [plain, forwarded] = await Promise.all([
    open({ remoteCommand, x11Display }),
    open({ remoteCommand, x11Display, forwardX11: true }),
  ]);
  await expect.poll(() => [...plain.ends, ...forwarded.ends]).toHaveLength(2);
  expect([plain.text.includes('123x45'), forwarded.text.match(/123x45/g)]).toEqual([false, ['123x45']]);
  expect([forwarded.text.includes('MIT-MAGIC'), forwarded.text.includes(cookie)]).toEqual([true, false]);
});

it('goes on without what the server refuses to forward', async () => {
  const strict = await startSshd({ more: ['PermitTTY no'] });
  onTestFinished(strict.stop);
  const wishes = { forwardX11: true, x11Display: ':0', forwardAgent: true, remoteTerminal: 'always' };
  const { warnings } = await expectLogin({ ...strict.session, ...wishes });
  expect(warnings.join(' ')).toMatch(/No SSH agent.*refused a terminal.*refused X11/);
});
