import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { afterAll, beforeAll, beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { openSsh } from '../../../electron/links/ssh';
import { Refusal } from '../../../shared/common/errors';
import { DEFAULT_SESSION } from '../../../shared/link/session';
import { bodeterm, CLI, started } from '../../support/cli';
import { scratch } from '../../support/scratch';
import {
  freePort,
  LOOPBACK,
  listening,
  makeKey,
  startMockSsh,
  startSshd,
  untilListening,
} from '../../support/servers';

let sshd, home;
beforeAll(async () => {
  sshd = await startSshd();
});
beforeEach(() => {
  home = scratch();
  vi.stubEnv('HOME', home).stubEnv('BODETERM_CONFIG_DIR', join(home, 'config')).stubEnv('SSH_AUTH_SOCK', '');
});
afterAll(() => {
  sshd.stop();
  vi.unstubAllEnvs();
});

/** Opens a link, giving these answers in turn to whatever is asked. */
async function open(changes = {}, answers = [], asked = []) {
  const seen = { text: '', ends: [], warnings: [], asked };
  const link = await openSsh(
    { ...DEFAULT_SESSION, ...sshd.session, remoteCommand: 'echo in', ...changes },
    {
      onData: (bytes) => (seen.text += bytes),
      onEnd: (_, lost) => seen.ends.push(lost),
      onWarning: (text) => seen.warnings.push(text),
      ask: async (question) => answers[asked.push(question) - 1] ?? null,
    },
  );
  onTestFinished(link.close);
  return Object.assign(seen, { link });
}

async function expectLogin(...args) {
  const seen = await open(...args);
  await expect.poll(() => [seen.text, seen.ends]).toEqual(['in\n', [false]]);
  return seen;
}

it('runs a shell on a terminal of the right size, with compression', async () => {
  const seen = await open({ remoteCommand: '', compression: true });
  seen.link.resize({ columns: 101, rows: 33 });
  seen.link.write(Buffer.from('stty size; exit\r'));
  await expect.poll(() => [seen.text, seen.ends]).toEqual([expect.stringContaining('33 101'), [false]]);
});

it("keeps a command's errors out of the data", async () => {
  const seen = await open({ remoteCommand: 'echo out; echo bad >&2; exit 3' });
  await expect.poll(() => seen.ends).toEqual([false]);
  expect([seen.text, seen.warnings.join()]).toEqual(['out\n', expect.stringMatching(/says: bad.*status 3/)]);
});

describe('a host key', () => {
  const unpinned = { hostKeys: '' };
  function knownHosts(line) {
    mkdirSync(join(home, '.ssh'));
    writeFileSync(join(home, '.ssh/known_hosts'), `# a comment\n${line}\n`);
  }

  it('that is unknown is shown, and remembered only if the user says so', async () => {
    await expect(open(unpinned)).rejects.toThrow(`-hostkey ${sshd.hostKey.fingerprint}`);
    const { asked } = await expectLogin(unpinned, ['Connect once']);
    expect(asked[0].text).toContain(`ssh-ed25519 ${sshd.hostKey.fingerprint}`);
    expect((await expectLogin(unpinned, ['Trust and remember'])).asked).toHaveLength(1);
    expect((await expectLogin(unpinned)).asked).toEqual([]);
  });

  it("is found in OpenSSH's hashed known_hosts, though it is not the server's first choice", async () => {
    knownHosts(`[${LOOPBACK}]:${sshd.port} ${sshd.otherHostKey.publicKey}`);
    execFileSync('ssh-keygen', ['-H', '-f', join(home, '.ssh/known_hosts')], { stdio: 'ignore' });
    expect((await expectLogin(unpinned)).asked).toEqual([]);
  });

  it('that has changed is refused without a question', async () => {
    knownHosts(`other,[127.0.0.?]:${sshd.port} ${makeKey().publicKey}`);
    const asked = [];
    await expect(open(unpinned, ['Connect once'], asked)).rejects.toThrow(
      /has changed.*line 2 of .*known_hosts/,
    );
    expect(asked).toEqual([]);
  });

  it('that is revoked, or is not the pinned one, is refused', async () => {
    await expect(open({ hostKeys: makeKey().fingerprint })).rejects.toThrow(/not the one that was given/);
    knownHosts(`@revoked * ${sshd.hostKey.publicKey}`);
    await expect(open()).rejects.toThrow(/revoked/);
  });
});

describe('logging in', () => {
  async function mockWanting(method) {
    const mock = await startMockSsh((client) => {
      client.on('authentication', (attempt) => {
        const judge = (given) => (given === 'sesame' ? attempt.accept() : attempt.reject([method]));
        if (attempt.method !== method) attempt.reject([method]);
        else if (method === 'password') judge(attempt.password);
        else attempt.prompt([{ prompt: 'Code:', echo: false }], ([answer]) => judge(answer));
      });
      client.on('session', (accept) =>
        accept().on('exec', (start) => {
          const channel = start();
          channel.write('in\n');
          channel.exit(0);
          channel.end();
        }),
      );
    });
    onTestFinished(mock.stop);
    return mock;
  }

  it('fails for good after three wrong passwords', async () => {
    const asked = [];
    const error = await open({ keyFile: '' }, ['wrong-1', 'wrong-2', 'wrong-3', 'wrong-4'], asked).catch(
      (caught) => caught,
    );
    expect([error instanceof Refusal, error.message, asked.length]).toEqual([
      true,
      expect.stringMatching(/did not let .* log in/),
      3,
    ]);
  });

  it.each(['password', 'keyboard-interactive'])('works by %s, at the second try', async (method) => {
    const { port, hostKey } = await mockWanting(method);
    const { asked } = await expectLogin({ port, hostKeys: hostKey.fingerprint, keyFile: '' }, [
      'wrong',
      'sesame',
    ]);
    expect(asked.map(({ answers }) => answers)).toEqual(['secret', 'secret']);
  });

  it('at a terminal shows and stores the password nowhere', async () => {
    const { port } = await mockWanting('password');
    const command = `${process.execPath} ${CLI} record -ssh me@${LOOPBACK} -P ${port} anything`;
    const terminal = started('script', ['-qec', command, '/dev/null'], home);
    for (const [prompt, answer] of [
      ['Trust and remember', '2\r'],
      ['Password for me@', 'sesame\r'],
    ]) {
      await expect.poll(() => terminal.stdout).toContain(prompt);
      terminal.child.stdin.write(answer);
    }
    expect(await terminal.ended).toBe(0);
    const stored = readdirSync(home, { recursive: true, withFileTypes: true }).filter((entry) =>
      entry.isFile(),
    );
    const texts = stored.map((entry) => readFileSync(join(entry.parentPath, entry.name), 'utf8'));
    expect([texts.some((text) => text.endsWith('in\n')), [...texts, terminal.stdout].join()]).toEqual([
      true,
      expect.not.stringContaining('sesame'),
    ]);
  });

  it('works with a key under a passphrase', async () => {
    const key = makeKey('ed25519', '-N', 'long phrase');
    sshd.authorize(key);
    await expectLogin({ keyFile: key.path }, ['wrong', 'long phrase']);
    await expect(open({ keyFile: key.path })).rejects.toThrow(/needs its passphrase/);
  });

  it('works through an agent, unless that is switched off', async () => {
    const socket = join(home, 'agent');
    const agent = spawn('ssh-agent', ['-D', '-a', socket]);
    onTestFinished(() => void agent.kill());
    await expect.poll(() => existsSync(socket)).toBe(true);
    vi.stubEnv('SSH_AUTH_SOCK', socket);
    execFileSync('ssh-add', [sshd.userKey.path], { stdio: 'ignore' });
    await expectLogin({ keyFile: '', useAgent: true });
    await expect(open({ keyFile: '' })).rejects.toThrow(/did not let/);
  });

  it("gives a command that converts PuTTY's key, and that command works", async () => {
    const keyFile = join(home, 'my key.ppk');
    execFileSync('puttygen', [sshd.userKey.path, '-o', keyFile]);
    const { message } = await open({ keyFile }).catch((caught) => caught);
    execFileSync('sh', ['-c', /Convert it with: (.*)/.exec(message)[1]]);
    await expectLogin({ keyFile: join(home, 'my key.openssh') });
  });
});

it('forwards ports both ways, listening on loopback alone', async () => {
  const echo = createServer((socket) => socket.pipe(socket));
  onTestFinished(() => void echo.close());
  const [target, here, there] = [await listening(echo), await freePort(), await freePort()];
  await open({ noShell: true, forwards: `L${here}:${LOOPBACK}:${target},R${there}=${LOOPBACK}:${target}` });
  for (const port of [here, there]) {
    await untilListening(port);
    const socket = connect(port, LOOPBACK).end('ping');
    expect(String(await once(socket, 'data'))).toBe('ping');
  }
});

it.each([
  [['-pw', 'sesame'], /no -pw flag/],
  [['-X'], /no -X flag/],
  [['-rlogin'], /no -rlogin flag/],
  [['-P', '70000'], /not a port/],
  [['-L', '8080'], /not a port forwarding/],
  [['-ssh'], /-ssh needs a host/],
])('refuses %j by name', (words, message) => {
  const { status, stderr } = bodeterm(['record', ...words]);
  expect([status, stderr, stderr.includes('sesame')]).toEqual([2, expect.stringMatching(message), false]);
});
