import { spawnSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { bodeterm, CLI, json, startBodeterm } from '../../support/cli';
import { environmentFor, scratch } from '../../support/scratch';
import { sweepBytes } from '../../support/sweep';

const log = sweepBytes([2, 3, 5, 8]);
const RECORD = ['record', '-serial', 'simulated', '--send', 'g', '--until-quiet', '0.5', '--json'];
const FAST = JSON.stringify({ version: 1, defaults: { simulationSpeed: 100 } });

/** Runs a line of bash in which `bodeterm` is the built command line. */
function inShell(line) {
  const cwd = scratch({ 'a.log': log, 'config/settings.json': FAST });
  const script = `set -o pipefail; bodeterm() { "${process.execPath}" "${CLI}" "$@"; }; ${line}`;
  return spawnSync('bash', ['-c', script], { cwd, env: environmentFor(cwd), encoding: 'utf8' });
}

describe.runIf(process.platform === 'linux')('stdout', () => {
  it.each(['analyze a.log', 'fit a.log --json', '--help', RECORD.join(' ')])(
    'on a full disk fails %s',
    (words) => {
      const { status, stderr } = inShell(`bodeterm ${words} > /dev/full`);
      expect([status, stderr.match(/output cannot be written: the disk is full/g)?.length]).toEqual([1, 1]);
    },
  );

  it('that takes only the start of the results is a failure', () => {
    const { status, stderr } = inShell('trap "" XFSZ; ulimit -f 1; bodeterm analyze a.log --json > out');
    expect([status, stderr]).toEqual([1, expect.stringContaining('largest size')]);
  });

  it('is no fault when its reader has left, or when nothing is printed', () => {
    expect(inShell('bodeterm analyze a.log --json | true')).toMatchObject({ status: 0, stderr: '' });
    expect(inShell('bodeterm simulate --out b.log --plan "count 2" > /dev/full').status).toBe(0);
  });
});

it('records to the end with stdout and stderr closed', async () => {
  const home = scratch({ 'config/settings.json': FAST });
  const record = startBodeterm([...RECORD, '--show', '-sessionlog', 'a.log'], home);
  record.child.stdout.destroy();
  record.child.stderr.destroy();
  expect(await record.ended).toBe(0);
  expect(json(['analyze', 'a.log'], home).runs[0].trials.length).toBeGreaterThan(10);
});

it.skipIf(process.platform === 'win32')(
  "keeps a name's control characters from the terminal, and whole in JSON",
  () => {
    const name = 'a\x1b[2J\x9b\x7f\u202e\rb';
    const home = scratch({ [`${name}.log`]: log });
    for (const words of [
      ['analyze', `${name}.log`, '--json', '--out', name],
      ['parse', name],
      ['analyze', `--${name}`],
      ['simulate', '--out', `${name}.log`],
    ]) {
      const { stdout, stderr } = bodeterm(words, home);
      expect(stdout + stderr).toContain('[2J');
      expect((stdout + stderr).replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
    }
    expect(JSON.stringify(json(['analyze', `${name}.log`], home))).toContain(
      JSON.stringify(name).slice(1, -1),
    );
  },
);
