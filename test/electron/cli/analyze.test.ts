import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deflateSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../../shared/maths/random';
import { codesOf, expectTruth } from '../../support/analysis';
import { bodeterm, json, numbersIn, octave, printed } from '../../support/cli';
import { scratch } from '../../support/scratch';
import { bytesOf, sweepBytes, sweepLines, trialRows, truth, WHEELS } from '../../support/sweep';

const HZ = [8.4, 2.1, 1.3];
const withLog = () => scratch({ 'run33.log': sweepBytes(HZ) });
const runOf = (words, folder) => json(['analyze', ...words], folder).runs[0];

function expectTables(actual, expected, digits = 6) {
  expect(actual.length).toBe(expected.length);
  actual.forEach((row, i) => {
    expect(row.map((value, k) => value / expected[i][k])).toEqual(
      expected[i].map(() => expect.closeTo(1, digits)),
    );
  });
}

describe('analyze', () => {
  it('prints the table, with every other line a comment', () => {
    const { status, stdout, stderr } = bodeterm(['analyze', 'run33.log'], withLog());
    expect([status, stderr]).toEqual([0, '']);
    const expected = HZ.map((hz) => [
      hz,
      ...WHEELS.flatMap((wheel) => [truth(wheel, hz).magnitude, truth(wheel, hz).lagDeg]),
      8,
    ]);
    expectTables(numbersIn(stdout), expected, 1.7);
  });

  it('prints the promised JSON fields', () => {
    const number = expect.any(Number);
    const output = {
      name: 'left',
      magnitude: number,
      phaseLagDeg: number,
      magnitudeSigma: number,
      phaseSigmaDeg: number,
    };
    const run = runOf(['run33.log'], withLog());
    expect(run.name).toBe('run33');
    expect(run.trials[0]).toMatchObject({
      name: 'f08x4',
      frequencyHz: 8.4,
      points: 2000,
      voltage: 8,
      warnings: [],
      outputs: [output, { name: 'right' }],
    });
  });

  it('writes files that Octave loads, the text one just as Octave would save it', () => {
    const folder = withLog();
    const table = numbersIn(bodeterm(['analyze', 'run33.log', '--out', 'out'], folder).stdout);
    for (const file of ['fff33.txt', 'fff33.mat']) {
      expectTables(numbersIn(octave(`load out/${file}; ${printed('fff33')}`, folder)), table);
    }
    expect(readFileSync(join(folder, 'out/fff33.txt'), 'utf8')).toMatch(/^( {3}\d\.\d{7}e[+-]\d\d){6}\n/);
  });

  it('replaces a file only when told to', () => {
    const folder = scratch({ 'run33.log': sweepBytes(HZ), 'out/fff33.mat': 'mine' });
    const words = ['analyze', 'run33.log', '--out', 'out'];
    expect(bodeterm(words, folder)).toMatchObject({ status: 1, stderr: expect.stringContaining('--force') });
    expect(readdirSync(join(folder, 'out'))).toEqual(['fff33.mat']);
    expect([bodeterm([...words, '--force'], folder).status, bodeterm(words, folder).status]).toEqual([0, 0]);
  });

  it.each([
    [['analyze']],
    [['analyze', 'run33.log', '--method', 'guess']],
    [['analyze', 'run33.log', '--time-unit', 'days']],
    [['analyze', 'run33.log', '--scale', '2', '--counts-per-rev', '3']],
    [['analyze', 'run33.log', '--exclude', 'f99x0']],
    [['analyze', 'run33.log', '--reverse', 'middle']],
    [['simulate']],
    [['analise']],
    [['-sercfg', '9600,9']],
    [['-nonsense']],
  ])('exits 2 for %j', (words) => {
    expect(bodeterm(words, withLog())).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.not.stringMatching(/^\s+at /m),
    });
  });
});

describe('input that cannot be used gets one line that names the cause', () => {
  const random = seededRandom(1);
  const header = Buffer.from(`${'MATLAB 5.0 MAT-file'.padEnd(124)}\0\x01IM`, 'latin1');
  const tag = (type, size) => Buffer.from(Uint32Array.of(type, size).buffer);
  const bomb = deflateSync(Buffer.concat([tag(14, 2 ** 31), Buffer.alloc(1e6)]));
  const zip = Buffer.from(zipSync({ 'a.log': sweepBytes([2]) }, { level: 0 }));
  const hugeZip = Buffer.from(zip);
  hugeZip.writeUInt32LE(2 ** 31, hugeZip.lastIndexOf('PK\x01\x02') + 24);
  it.each([
    ['empty', '', /it is empty/],
    ['text', 'Type g to start\n', /no data found.*g was typed/],
    ['endless text', 'hello\n'.repeat(3e6), /no data found in its first/],
    ['binary', Buffer.from(Uint8Array.from({ length: 1e7 }, () => 256 * random())), /it is binary/],
    ['one long line', '1 '.repeat(1e7), /line longer than the limit of 65536/],
    ['wide', `${'1,'.repeat(300)}1\n`.repeat(20), /limit of 256 columns/],
    ['a Bode table with no phase', 'frequency,ratio\n1.5,0.5\n', /no phase or lag column/],
    ['a huge zip', hugeZip, /unpacks to more than the limit/],
    ['a cut zip', zip.subarray(0, 2000), /damaged or incomplete zip/],
    [
      'a zip with a changed digit',
      Buffer.from(zip.toString('latin1').replace(' 39\r', ' 38\r'), 'latin1'),
      /fails its check/,
    ],
    [
      'a huge MAT file',
      Buffer.concat([header, tag(15, bomb.length), bomb]),
      /unpacks to more than the limit/,
    ],
    ['a damaged version 7.3 MAT file', 'MATLAB 7.3 MAT-file'.padEnd(600), /-v7/],
  ])('%s', (_, content, cause) => {
    const { status, stdout, stderr } = bodeterm(['analyze', 'file'], scratch({ file: content }));
    // A slow machine also tells its progress.
    const lines = stderr
      .replace(/^Read \d+%.*\n/gm, '')
      .trim()
      .split('\n');
    expect([status, stdout, lines]).toEqual([1, '', [expect.stringMatching(cause)]]);
  });

  it('a missing file, and one past the size limit', () => {
    const folder = scratch({ 'big.log': '' });
    truncateSync(join(folder, 'big.log'), 5 * 2 ** 30);
    expect(bodeterm(['analyze', 'big.log'], folder)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('larger than the limit'),
    });
    expect(bodeterm(['analyze', 'gone.log'], folder)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('no such file'),
    });
  });
});

describe('a run directory', () => {
  const parsed = () => {
    const folder = withLog();
    expect(bodeterm(['parse', 'run33'], folder).status).toBe(0);
    return folder;
  };

  it('is listed in files.txt with true row counts', () => {
    expect(readFileSync(join(parsed(), 'run33/files.txt'), 'utf8')).toBe(
      '../run33/f08x4 8.4 8 971 2000\n../run33/f02x1 2.1 8 971 2000\n../run33/f01x3 1.3 8 971 2000\n',
    );
  });

  it('opens as a folder, by its listing, as loose files and as a zip', () => {
    const folder = parsed();
    execFileSync('zip', ['-qr', 'lab.zip', 'run33'], { cwd: folder });
    for (const words of [
      ['run33'],
      ['run33/files.txt'],
      ['run33/f01x3', 'run33/f08x4', 'run33/f02x1'],
      ['lab.zip'],
    ]) {
      const run = runOf(words, folder);
      expectTruth(run, HZ);
      expect([run.name, run.trials[0].voltage, codesOf(run)]).toEqual(['run33', 8, []]);
    }
  });

  it("accepts the course's row counts, reports a missing file, and never follows a listed path", () => {
    const folder = parsed();
    rmSync(join(folder, 'run33/f01x3'));
    writeFileSync(
      join(folder, 'run33/files.txt'),
      '../run33/f08x4 8.4 8.0 971 2001\n../run33/f02x1 2.1 8.0 971 2001\n../run33.log 1.3 8.0 971 2001\n',
    );
    const run = runOf(['run33'], folder);
    expectTruth(run, [8.4, 2.1]);
    expect(run.warnings).toMatchObject([
      { code: 'listing-mismatch', message: expect.stringContaining('run33.log') },
    ]);
  });

  it('leaves out trial files from an earlier parse of another log', () => {
    const folder = parsed();
    writeFileSync(join(folder, 'run33.log'), sweepBytes([5]));
    bodeterm(['parse', 'run33', '--force'], folder);
    const run = runOf(['run33'], folder);
    expect([run.trials.length, codesOf(run)]).toEqual([1, ['listing-mismatch']]);
  });

  it('keeps the columns of another layout when it is read back', () => {
    const rows = trialRows(3).map(([t, y, z, u]) => `${t / 1e3};${u};${y};${z}`.replace('.', ','));
    const folder = scratch({ 'rig.csv': bytesOf(['t_ms;pwm;left;right', ...rows]) });
    bodeterm(['parse', 'rig.csv'], folder);
    expectTruth(runOf(['rig', '--counts-per-rev', '1560'], folder), [3]);
  });
});

describe("create-commands' script, run by Octave from another folder, agrees with --method fft", () => {
  const rough = sweepLines([1.25, 3.7, 3.7, 14.9], { seconds: 3.6, startUs: 2 ** 32 - 1e6 });
  rough.splice(500, 3, 'oops', '77 1', `${rough[502]}5151`);
  it.each([
    ['run33', sweepBytes(HZ)],
    ['run33', sweepBytes([1, 2, 4, 8, 16], { wheels: WHEELS.map((wheel) => ({ ...wheel, delay: 0.08 })) })],
    ["it's 50% rough; disp(1)", bytesOf(rough)],
  ])('for %s', (name, log) => {
    const folder = scratch({ [`${name}.log`]: log });
    expect([
      bodeterm(['parse', name], folder).status,
      bodeterm(['create-commands', name], folder).status,
    ]).toEqual([0, 0]);
    const script = readdirSync(folder).find((file) => /^(run33|make_fff_it_s).*\.m$/.test(file));
    expect(readFileSync(join(folder, script), 'utf8')).not.toMatch(/^[^%]*(figure|plot)/m);
    expect(existsSync(join(folder, 'plot_bode.m'))).toBe(true);
    const table = numbersIn(octave(`source('${join(folder, script)}'); ${printed('fff')}`));
    expectTables(table, numbersIn(bodeterm(['analyze', `${name}.log`, '--method', 'fft'], folder).stdout), 5);
  });
});

describe('scripts run by name in Octave', () => {
  const closedForm = (hz) => [
    hz,
    ...WHEELS.flatMap((wheel) => [truth(wheel, hz).magnitude, truth(wheel, hz).lagDeg]),
    8,
  ];
  const scriptsIn = (folder) => readdirSync(folder).filter((file) => /^(run|make_).*\.m$/.test(file));

  it('hide no function, keyword or helper, and keep names in other alphabets apart', () => {
    const names = ['angle', 'size', 'case', 'history', 'trial_response', 'fff', 'aux', 'мотор', 'ротор'];
    const folder = scratch(
      Object.fromEntries(names.map((name, k) => [`${name}.log`, sweepBytes([1 + k / 4])])),
    );
    for (const name of names) expect(bodeterm(['create-commands', name], folder).status).toBe(0);
    const scripts = scriptsIn(folder).map((file) => file.slice(0, -2));
    expect(octave(`printf('%d', cellfun(@exist, {'${scripts.join("','")}'}))`)).toBe(
      '0'.repeat(names.length),
    );
    const rows = numbersIn(octave(scripts.map((name) => `${name}; ${printed('fff')}`).join(' '), folder));
    expectTables(
      rows.sort((a, b) => a[0] - b[0]),
      names.map((_, k) => closedForm(1 + k / 4)),
      1,
    );
    expect(existsSync(join(folder, 'aux'))).toBe(false);
  });

  it('turn a backward wheel round when told to, as fit does', () => {
    const wheels = [WHEELS[0], { ...WHEELS[1], gain: -WHEELS[1].gain }];
    const folder = scratch({ 'run5.log': sweepBytes([2, 4, 6, 8], { wheels }) });
    expect(bodeterm(['fit', 'run5.log'], folder).stderr).toMatch(/right counts backwards.*--reverse right/);
    const { parameters } = json(['fit', 'run5.log', '--reverse', 'right'], folder).outputs[1];
    expect(parameters.gain / WHEELS[1].gain).toBeCloseTo(1, 1.5);
    expect(bodeterm(['create-commands', 'run5', '--reverse', 'right'], folder).stderr).not.toContain('backw');
    expectTables(
      numbersIn(octave(`run5; ${printed('fff')}`, folder)),
      [2, 4, 6, 8].map((hz) => closedForm(hz)),
      1,
    );
  });
});

describe('an fff table saved by Octave', () => {
  const LAG = { deg: '', rad: '* pi / 180' };
  const table = [
    [1, 0.0134, 111, 0.0127, 113, 8.3],
    [4, 0.002, 148, 0.0018, 150, 8.1],
    [14, 0.0002, 184, 0.00017, 186, 7.9],
  ];
  it.each([
    ['-ascii', 'txt', 'deg', 1],
    ['-ascii -double -tabs', 'txt', 'rad', -1],
    ['-text', 'mat', 'rad', 1],
    ['-v6', 'mat', 'deg', -1],
    ['-v7', 'mat', 'rad', -1],
  ])('with %s as .%s, in %s times %d, is read back', (options, extension, unit, sign) => {
    const folder = scratch();
    const angles = `fff5(:, [3 5]) = ${sign} * fff5(:, [3 5]) ${LAG[unit]};`;
    const others = options.startsWith('-v') ? 'note' : '';
    octave(
      `fff5 = [${table.join(';')}]; note = 'x'; ${angles} save ${options} fff5.${extension} fff5 ${others}`,
      folder,
    );
    expect(runOf([`fff5.${extension}`], folder).lagReading).toEqual({
      unit,
      sign: sign > 0 ? 'lag' : 'phase',
    });
    expectTables(numbersIn(bodeterm(['analyze', `fff5.${extension}`], folder).stdout), table);
  });

  it('is read otherwise when flags say so', () => {
    const folder = scratch({ 'fff1.txt': '1 0.5 2 NaN\n2 0.4 3 NaN\n' });
    const [trial] = runOf(['fff1.txt', '--fff-unit', 'deg', '--fff-sign', 'phase'], folder).trials;
    expect(trial).toMatchObject({ voltage: null, outputs: [{ phaseLagDeg: -2, magnitudeSigma: null }] });
  });

  it('is read back from each of our own exports', () => {
    const folder = withLog();
    const { stdout } = bodeterm(['analyze', 'run33.log'], folder);
    writeFileSync(join(folder, 'printed.txt'), stdout);
    bodeterm(['analyze', 'run33.log', '--out', '.', '--lag-unit', 'rad'], folder);
    for (const file of ['fff33.txt', 'fff33.mat', 'fff33.csv', 'printed.txt']) {
      expectTables(numbersIn(bodeterm(['analyze', file], folder).stdout), numbersIn(stdout));
    }
  });
});

it('simulate writes a log that is labelled simulated, and keeps a file that exists', () => {
  const folder = scratch();
  const words = ['simulate', '--out', 'sim.log', '--plan', 'band 2 8 count 3 order down'];
  expect([bodeterm(words, folder).status, bodeterm(words, folder).status]).toEqual([0, 1]);
  const run = runOf(['sim.log'], folder);
  expect([run.simulated, run.trials.map((trial) => trial.frequencyHz)]).toEqual([true, [8, 4, 2]]);
  bodeterm(['simulate', '--out', 'quick.log', '--quick'], folder);
  expect(readFileSync(join(folder, 'quick.log'), 'latin1')).toMatch(/simulated.*jump 0 204.*multi 147 107/s);
});
