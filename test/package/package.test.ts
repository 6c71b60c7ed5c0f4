import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { listPackage } from '@electron/asar';
import { FuseV1Options, FuseVersion, flipFuses, getCurrentFuseWire } from '@electron/fuses';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { numbersIn, started } from '../support/cli';
import { environmentFor, scratch } from '../support/scratch';
import { asPpk, LOOPBACK, startSshd } from '../support/servers';
import { sweepBytes } from '../support/sweep';

const MINUTES = 60_000;
const NO_SANDBOX = process.getuid() === 0 ? ['--no-sandbox'] : [];
const run = (program, words, options) =>
  execFileSync(program, words, { encoding: 'utf8', stdio: 'pipe', ...options });
const withLog = () => scratch({ 'run2.log': sweepBytes([2, 5]) });

describe('the unpacked Linux app', () => {
  const app = resolve('release/linux-unpacked');
  beforeAll(() => void run('npx', ['tsx', 'build/package.ts', '--dir']), 5 * MINUTES);

  it('has hardened fuses, and holds only what runs', async () => {
    const wire = await getCurrentFuseWire(join(app, 'bodeterm'));
    const names = [
      'RunAsNode',
      'EnableNodeOptionsEnvironmentVariable',
      'EnableNodeCliInspectArguments',
      'OnlyLoadAppFromAsar',
    ];
    expect(names.map((name) => String.fromCharCode(wire[FuseV1Options[name]])).join('')).toBe('0001');
    const files = listPackage(join(app, 'resources/app.asar'));
    expect(files).toEqual(
      expect.arrayContaining([
        '/dist/renderer/plotly.js',
        '/firmware/library.properties',
        '/firmware/src/Bodeterm.h',
        '/firmware/examples/Tumbller/Tumbller.ino',
        '/node_modules/ssh2/lib/client.js',
        '/node_modules/socks/package.json',
      ]),
    );
    expect(files.filter((file) => /\.ts$|\/test\/|node_modules\/(electron|plotly|zod)/.test(file))).toEqual(
      [],
    );
    expect(existsSync(join(app, 'resources/app'))).toBe(false);
  });

  it('runs the command line too', () => {
    const home = withLog();
    const words = [...NO_SANDBOX, 'analyze', 'run2.log'];
    expect(
      numbersIn(run(join(app, 'bodeterm'), words, { cwd: home, env: environmentFor(home) })).map(
        ([hz]) => hz,
      ),
    ).toEqual([2, 5]);
  });

  it('copies a file with a key that Argon2 protects, whose library it loads on need', async () => {
    const home = scratch({ passphrase: 'sesame', 'there.log': 'rows' });
    const sshd = await startSshd({ startFolder: home });
    onTestFinished(() => void sshd.stop());
    const key = asPpk(sshd.userKey, '-P', '--new-passphrase', join(home, 'passphrase'));
    expect(readFileSync(key, 'utf8')).toContain('Argon2');
    const flags = [...sshd.flags.with(sshd.flags.indexOf('-i') + 1, key), '-pwfile', 'passphrase'];
    const words = [...NO_SANDBOX, 'pscp', ...flags, `${sshd.user}@${LOOPBACK}:there.log`, 'here.log'];
    const copying = started(join(app, 'bodeterm'), words, home);
    expect(await copying.ended, copying.stderr).toBe(0);
    expect(readFileSync(join(home, 'here.log'), 'utf8')).toBe('rows');
  });

  it('passes the main end-to-end test', { timeout: 5 * MINUTES }, async () => {
    // The test driver attaches through the inspector, so a copy gets that one fuse back.
    const copy = join(scratch(), 'app');
    cpSync(app, copy, { recursive: true });
    await flipFuses(join(copy, 'bodeterm'), {
      version: FuseVersion.V1,
      [FuseV1Options.EnableNodeCliInspectArguments]: true,
    });
    const env = { ...process.env, BODETERM_TEST_EXECUTABLE: join(copy, 'bodeterm'), NO_COLOR: '1' };
    const { status, stdout } = spawnSync(
      'npx',
      ['vitest', 'run', '--config', 'test/vitest.config.mts', '--bail=1', 'main-job'],
      { env, encoding: 'utf8' },
    );
    expect([status, stdout]).toEqual([0, expect.stringMatching(/Tests +\d+ passed/)]);
  });
});

it.each([
  [
    'npm pack',
    (folder) =>
      join(folder, run('npm', ['pack', '--silent', '--ignore-scripts', '--pack-destination', folder]).trim()),
  ],
  ['a git URL', () => `git+file://${resolve('.')}`],
])('installed from %s, analyses a log and opens its window', { timeout: 8 * MINUTES }, async (_, source) => {
  const [folder, home] = [scratch({ 'package.json': '{}' }), withLog()];
  run('npm', ['install', '--prefer-offline', source(folder)], { cwd: folder });
  const bodeterm = join(folder, 'node_modules/.bin/bodeterm');
  expect(numbersIn(run(bodeterm, ['analyze', 'run2.log'], { cwd: home })).map(([hz]) => hz)).toEqual([2, 5]);
  const app = started(bodeterm, [], home, {
    XDG_CACHE_HOME: process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'),
  });
  onTestFinished(() => [app.child.kill(), app.ended][1]);
  await expect
    .poll(() => run('xwininfo', ['-root', '-tree']), { interval: 300 })
    .toMatch(/"bodeterm".* 1366x/);
});
