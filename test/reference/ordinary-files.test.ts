import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, expect, it } from 'vitest';
import { analyse, codesOf } from '../support/analysis';
import { CLI } from '../support/cli';
import { environmentFor, scratch } from '../support/scratch';

// An independent generator of files as people have them, and real exports, none of which are ours to publish.
const folder = process.env.BODETERM_REFERENCE;
const open = (path, options?) => analyse(readFileSync(join(folder, 'data', path)), options, path);

describe.skipIf(!folder)('files that people have (needs BODETERM_REFERENCE)', () => {
  it('every made-up recording and Bode table is right with its flags, and never wrong without', () => {
    const code = `import sys, ordinary_files as o
cases = {**o.recordings(), **o.course_logs(), **o.bode_tables()}
print(o.json.dumps([len(cases), o.shortfalls(sys.argv[1:], o.Path('.'), cases)]))`;
    const cwd = scratch();
    const env = {
      ...environmentFor(cwd),
      PYTHONPATH: resolve(folder, 'tools'),
      PYTHONDONTWRITEBYTECODE: '1',
    };
    const said = execFileSync('python3', ['-c', code, process.execPath, CLI], { cwd, env, encoding: 'utf8' });
    const [count, shortfalls] = JSON.parse(said);
    expect([count >= 35, shortfalls]).toEqual([true, {}]);
  }, 180_000);

  it.each([
    ['siglent.csv', 143, 10, -64.76, 89.3],
    ['ltspice.txt', 181, 1, -85.13, 89.9],
  ])('%s has its %d points', async (name, count, hz, decibels, leadDeg) => {
    const run = await open(`analyser/${name}`);
    const [{ frequencyHz, outputs }] = run.trials;
    expect([run.trials.length, frequencyHz, codesOf(run)]).toEqual([count, hz, []]);
    expect(20 * Math.log10(outputs[0].magnitude)).toBeCloseTo(decibels, 2);
    expect(-outputs[0].phaseLagDeg).toBeCloseTo(leadDeg, 1);
  });

  it.each(['DATA_EMPS.mat', 'DATA_EMPS_PULSES.mat'])('%s opens with its variables named', async (name) => {
    const run = await open(`emps/${name}`, {
      columns: { time: 't', timeUnit: 's', input: 'vir', outputs: ['qm'] },
    });
    // The length of its vectors, by Octave.
    expect([run.outputNames, run.trials.map(({ points }) => points)]).toEqual([['qm'], [24_841]]);
  });
});
