import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { UsageError } from '../../../electron/command/output';
import { parseSessionFlags, wantsConnection } from '../../../electron/command/session-flags';
import { sessionFor } from '../../../electron/settings/session-for';
import { defaultSettings } from '../../../shared/app/settings';
import { Refusal } from '../../../shared/common/errors';
import { CLI, startBodeterm, started } from '../../support/cli';
import { scratch } from '../../support/scratch';
import { asPpk, LOOPBACK, makeKey, startMockSsh } from '../../support/servers';
import { sharedSshd } from '../../support/ssh-links';

const { sshd, open, expectLogin, home } = sharedSshd(['AcceptEnv LAB_*']);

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
    mkdirSync(join(home(), '.ssh'));
    writeFileSync(join(home(), '.ssh/known_hosts'), `# a comment\n${line}\n`);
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
    execFileSync('ssh-keygen', ['-H', '-f', join(home(), '.ssh/known_hosts')], { stdio: 'ignore' });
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

  it('is found in the cache that plink wrote, of each kind, and is refused there too once changed', async () => {
    const sizes = [['rsa', '-b', '1024'], ['ecdsa', '-b', '521'], ['ed25519']];
    const mocks = await Promise.all(
      sizes.map((size) =>
        startMockSsh((client) => client.on('authentication', () => client.end()), makeKey(...size)),
      ),
    );
    onTestFinished(() => mocks.forEach((mock) => void mock.stop()));
    for (const { port } of mocks) {
      const plink = started('script', ['-qec', `plink -P ${port} me@${LOOPBACK} true`, '/dev/null'], home());
      await expect.poll(() => plink.stdout).toContain('Store key in cache?');
      plink.child.stdin.write('y\r');
      await plink.ended;
      await expect(open({ port, hostKeys: '' })).rejects.toThrow(/closed the connection|disconnected/i);
    }
    const cache = join(process.env.PUTTYDIR, 'sshhostkeys');
    writeFileSync(cache, readFileSync(cache, 'utf8').replace(`@${mocks[2].port}:`, `@${sshd.port}:`));
    await expect(open(unpinned, ['Connect once'])).rejects.toThrow(/has changed.*line \d of .*sshhostkeys/);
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

  it.each(['password', 'keyboard-interactive'])(
    'works by %s with -pwfile, and tries a wrong -pw only once',
    async (method) => {
      const { port, hostKey } = await mockWanting(method);
      const file = join(scratch({ password: 'sesame\r\nmore\n' }), 'password');
      const given = (...words) => {
        const flags = parseSessionFlags([
          ...words,
          '-ssh',
          `me@${LOOPBACK}:${port}`,
          '-hostkey',
          hostKey.fingerprint,
        ]);
        return { ...sessionFor(flags, defaultSettings()), remoteCommand: 'any' };
      };
      const session = given('-pwfile', file);
      expect([(await expectLogin(session)).asked, JSON.stringify(session).includes('sesame')]).toEqual([
        [],
        false,
      ]);
      await expect(open({ ...session, user: 'other' })).rejects.toThrow(/did not let/);
      await expect(open(given('-pw', 'wrong'), ['sesame'])).rejects.toThrow(/did not let/);
    },
  );

  it('at a terminal shows and stores the password nowhere', async () => {
    const { port } = await mockWanting('password');
    const command = `${process.execPath} ${CLI} record -ssh me@${LOOPBACK} -P ${port} anything`;
    const terminal = started('script', ['-qec', command, '/dev/null'], home());
    for (const [prompt, answer] of [
      ['Trust and remember', '2\r'],
      ['Password for me@', 'sesame\r'],
    ]) {
      await expect.poll(() => terminal.stdout).toContain(prompt);
      terminal.child.stdin.write(answer);
    }
    expect(await terminal.ended).toBe(0);
    const stored = readdirSync(home(), { recursive: true, withFileTypes: true }).filter((entry) =>
      entry.isFile(),
    );
    const texts = stored.map((entry) => readFileSync(join(entry.parentPath, entry.name), 'utf8'));
    expect([texts.some((text) => text.endsWith('in\n')), [...texts, terminal.stdout].join()]).toEqual([
      true,
      expect.not.stringContaining('sesame'),
    ]);
  });

  it('works with a key under a passphrase', async () => {
    const key = makeKey('ed25519', '-N', 'long phrase', '-a', '1');
    sshd.authorize(key);
    await expectLogin({ keyFile: key.path }, ['wrong', 'long phrase']);
    await expect(open({ keyFile: key.path })).rejects.toThrow(/needs its passphrase/);
  });

  it('works through an agent, which is forwarded only if asked, and not if it is switched off', async () => {
    const socket = join(home(), 'agent');
    const agent = spawn('ssh-agent', ['-D', '-a', socket]);
    onTestFinished(() => void agent.kill());
    await expect.poll(() => existsSync(socket)).toBe(true);
    vi.stubEnv('SSH_AUTH_SOCK', socket);
    execFileSync('ssh-add', [sshd.userKey.path], { stdio: 'ignore' });
    const locked = asPpk(
      sshd.userKey,
      '-P',
      '--new-passphrase',
      join(scratch({ p: 'x' }), 'p'),
      '--ppk-param',
      'passes=1',
    );
    const listing = { keyFile: locked, useAgent: true, remoteCommand: 'ssh-add -l' };
    const [plain, forwarded] = await Promise.all([open(listing), open({ ...listing, forwardAgent: true })]);
    await expect.poll(() => [...plain.ends, ...forwarded.ends]).toHaveLength(2);
    expect([plain.text, plain.asked, forwarded.text]).toEqual([
      '',
      [],
      expect.stringContaining(sshd.userKey.fingerprint),
    ]);
    await expect(open({ keyFile: '' })).rejects.toThrow(/did not let/);
  });
});

it("passes on a remote command's exit code as plink does, and takes the same harmless flags", async () => {
  const harmless = '-v -2 -a -x -T -noshare -no-antispoof'.split(' ');
  const words = [
    ...sshd.flags.with(sshd.flags.indexOf('-i') + 1, asPpk(sshd.userKey)),
    ...harmless,
    '-ssh',
    `${sshd.user}@${LOOPBACK}`,
  ];
  const codes = ['exit 42', 'kill -9 $$'].flatMap((command) => [
    started('plink', [...words, command], home()).ended,
    startBodeterm(['record', ...words, command], home()).ended,
  ]);
  expect(await Promise.all(codes)).toEqual([42, 42, 128, 128]);
});

it("joins a remote command's three streams to its own, as plink does", async () => {
  const words = [
    ...sshd.flags.with(sshd.flags.indexOf('-i') + 1, asPpk(sshd.userKey)),
    `${sshd.user}@${LOOPBACK}`,
    '-T',
    // A forwarding whose port is taken does not keep the command from running.
    ...['-L', `${LOOPBACK}:${sshd.port}:${LOOPBACK}:${sshd.port}`],
    'tr',
    '-d',
    'b; echo bad >&2; exit 5',
  ];
  const both = [started('plink', words, home()), startBodeterm(['plink', ...words], home())];
  for (const { child } of both) child.stdin.end('abc\x1b\0\r\n');
  for (const one of both)
    expect([await one.ended, one.stdout, one.stderr]).toEqual([
      5,
      'ac\x1b\0\r\n',
      expect.stringMatching(/bad\n$/),
    ]);
});

it('takes a piped answer about a host key as plink does, and passes the rest of the input on', async () => {
  const words = [
    '-P',
    `${sshd.port}`,
    '-i',
    asPpk(sshd.userKey),
    '-noagent',
    `${sshd.user}@${LOOPBACK}`,
    'cat',
  ];
  const [theirs, ours] = [scratch(), scratch()];
  const outcome = async (one, input) => {
    one.child.stdin.end(input);
    return [await one.ended, one.stdout];
  };
  const plink = (input, ...more) => outcome(startBodeterm(['plink', ...more, ...words], ours), input);
  const peer = await outcome(started('plink', words, theirs, { PUTTYDIR: theirs }), 'n\nrest\n');
  expect(peer[0]).toBe(0);
  expect(await plink('data\n')).toEqual([1, '']);
  expect(await plink('y\n', '-batch')).toEqual([1, '']);
  expect(await plink('n\nrest\n')).toEqual([0, 'rest\n']);
  expect(await startBodeterm(['plink', ...words], ours).ended).toBe(1);
  expect(await plink('y \r\nrest\n')).toEqual([0, 'rest\n']);
  expect(await plink('y\n')).toEqual([0, 'y\n']);
});

it('keeps bytes that are not UTF-8 in its arguments and in a command file', async () => {
  const folder = scratch({
    one: '1',
    two: '2',
    command: Buffer.from('printf gr\xf6\xdfe | od -An -tx1', 'latin1'),
  });
  const run = (tool) => `"${process.execPath}" "${CLI}" ${tool} ${sshd.flags.join(' ')}`;
  const host = `${sshd.user}@${LOOPBACK}`;
  const script = `${run('pscp')} -q ${host}:${folder}/one $(printf 'm\\344') &&
    ${run('pscp')} -q ${host}:${folder}/two $(printf 'm\\366') &&
    ${run('pscp')} -q $(printf 'm\\344') ${host}:${folder}/$(printf 'u\\374') &&
    ${run('plink')} -m command ${host} </dev/null`;
  const shell = started('sh', ['-c', script], folder);
  expect([await shell.ended, shell.stdout.trim()]).toEqual([0, '67 72 f6 df 65']);
  const read = (name) => readFileSync(Buffer.from(`${folder}/${name}`, 'latin1'), 'utf8');
  expect(['m\xe4', 'm\xf6', 'u\xfc'].map(read)).toEqual(['1', '2', '1']);
});

it('passes the end of its input to a raw server, as plink does', async () => {
  const server = createServer((socket) => socket.pipe(socket)).listen(0, LOOPBACK);
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const words = ['-raw', '-P', `${server.address().port}`, LOOPBACK];
  for (const one of [started('plink', words, home()), startBodeterm(['plink', ...words], home())]) {
    one.child.stdin.end('hi\n');
    expect([await one.ended, one.stdout]).toEqual([0, 'hi\n']);
  }
});

it('uploads from a pipe, as psftp does', async () => {
  const [target, pipe, script] = ['copy', 'pipe', 'script'].map((name) => join(home(), name));
  execFileSync('mkfifo', [pipe]);
  writeFileSync(script, `put ${pipe} ${target}\n`);
  const { ended } = startBodeterm(['psftp', ...sshd.flags, `${sshd.user}@${LOOPBACK}`, '-b', script], home());
  await writeFile(pipe, 'new\n'.repeat(30_000));
  expect([await ended, readFileSync(target, 'utf8')]).toEqual([0, 'new\n'.repeat(30_000)]);
});

it('sets the terminal type and variables, and gives a command a terminal when asked', async () => {
  const { changes } = parseSessionFlags([
    '-t',
    '-term',
    'vt220',
    '-env',
    'LAB_A=1',
    '-env',
    'LAB_B=say "hi" =',
  ]);
  const seen = await open({ ...changes, remoteCommand: 'echo "$TERM|$LAB_A|$LAB_B"' });
  await expect.poll(() => seen.text).toBe('vt220|1|say "hi" =\r\n');
});

it.each([
  [['-rlogin'], /no -rlogin flag/],
  [['-P', '70000'], /not a port/],
  [['-L', '8080'], /not a port forwarding/],
  [['-D', '1080:robot:80'], /not a port forwarding/],
  [['-env', 'LANG'], /not an environment variable/],
  [['-proxy', 'http://me:sesame@proxy'], /^(?!.*sesame).*-proxy-pwfile/],
  [['-ssh'], /-ssh needs a host/],
])('refuses %j by name', (words, message) => {
  const parse = () => wantsConnection(parseSessionFlags(words));
  expect(parse).toThrow(message);
  expect(parse).toThrow(UsageError);
});
