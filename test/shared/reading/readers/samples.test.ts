import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as xlsx from '@e965/xlsx';
import fc from 'fast-check';
import { strToU8, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../../../shared/common/errors';
import { fileFromBytes } from '../../../../shared/reading/files/source-file';
import { sampleFiles } from '../../../../shared/reading/readers/readers';
import { analyse, codesOf, openFiles } from '../../../support/analysis';
import { octave } from '../../../support/cli';
import { scratch } from '../../../support/scratch';

const SEED = { seed: 13 };
/** 100 rows a second of a sine whose output is half its input and 40 degrees behind. */
const inputAt = (s, hz = 2) => 100 * Math.sin(2 * Math.PI * hz * s);
const outputAt = (s, hz = 2) => inputAt(s - 40 / 360 / hz, hz) / 2;
const wave = (hz = 2, length = 400) =>
  Array.from({ length }, (_, i) => [i / 100, inputAt(i / 100, hz), outputAt(i / 100, hz)]);
const rows = wave();
const [t, u, y] = [0, 1, 2].map((k) => rows.map((row) => row[k]));

function expectSine(run, frequencies = [2]) {
  expect(run.trials).toMatchObject(
    frequencies.map((hz) => ({
      frequencyHz: expect.closeTo(hz, 2),
      outputs: [{ magnitude: expect.closeTo(0.5, 2), phaseLagDeg: expect.closeTo(40, 0) }],
    })),
  );
}

async function textsOf(name, content) {
  const files = await sampleFiles(fileFromBytes(name, Buffer.from(content)));
  return Promise.all(files.map(async (file) => Buffer.from(await file.read(0, file.size)).toString()));
}

function workbook(sheets, bookType = 'xlsx') {
  const book = xlsx.utils.book_new();
  for (const [name, cells] of Object.entries(sheets))
    xlsx.utils.book_append_sheet(book, xlsx.utils.aoa_to_sheet(cells), name);
  return xlsx.write(book, { type: 'buffer', bookType, compression: true });
}

function lvm(xColumns, segments, step = '0,010000') {
  const line = (cells) => `${cells.join('\t').replaceAll('.', ',')}\r\n`;
  const each = (key, value) => line([key, value, ...(xColumns === 'Multi' ? [''] : []), value]);
  const start = [
    'LabVIEW Measurement\t',
    'Separator\tTab',
    'Decimal_Separator\t,',
    `X_Columns\t${xColumns}`,
    '***End_of_Header***',
    '',
  ];
  const names = ['X_Value', 'input', ...(xColumns === 'Multi' ? ['X_Value'] : []), 'output', 'Comment'];
  const head = `Channels\t2\r\n${each('Y_Unit_Label', 'V')}${each('X0', '0,0E+0')}${each('Delta_X', step)}***End_of_Header***\r\n${line(names)}`;
  const cells = ([s, a, b]) =>
    ({ No: ['', a, b], One: [s, a, b], Multi: [s, a, s + 0.004, outputAt(s + 0.004)] })[xColumns];
  return (
    start.join('\r\n') +
    segments.map((own) => head + own.map((row) => line(cells(row))).join('')).join('\r\n')
  );
}

const teleplot = (own = rows) =>
  own
    .map(([s, a, b]) => `>pwm:${Math.round(1e3 * s)}:${a}\n>speed:${Math.round(1e3 * s)}:${b}§rpm\n`)
    .join('');

describe('a workbook', () => {
  const table = (hz) => [['Motor test'], [], ['time (s)', 'pwm', 'speed'], ...wave(hz)];

  it.each(['xlsx', 'xls', 'xlsb'])('is read from .%s', async (type) => {
    expectSine(await analyse(workbook({ Run: table(2) }, type), {}, `motor.${type}`));
  });

  it('gives one run for its sheets of one frequency each, another for a Bode table, and names the rest', async () => {
    const bode = [[], [null, 'f (kHz)', 'Gain (dB)', 'Phase (deg)'], [null, 1, 20, -30], [null, 2, 0, -60]];
    const opened = await openFiles({
      'lab/motor.xlsx': workbook({ Notes: [['Monday']], b: table(5), a: table(2), Bode: bode }),
    });
    expect(opened.map(({ run }) => run.name)).toEqual(['Bode', 'motor']);
    expect(opened[0].run.trials[0]).toMatchObject({
      frequencyHz: 1000,
      outputs: [{ magnitude: 10, phaseLagDeg: 30 }],
    });
    expect(opened.flatMap(({ run }) => run.warnings)).toMatchObject([
      { code: 'skipped-file', message: expect.stringContaining('Notes') },
    ]);
    expectSine(opened[1].run, [2, 5]);
  });

  it('spells dates and times to the millisecond', async () => {
    const cells = [
      [{ t: 'n', v: 46086.5 + 0.25 / 86400, z: 'm/d/yy h:mm' }, { t: 'n', v: 0.75, z: 'h:mm:ss' }, 'a,b'],
    ];
    expect(await textsOf('a.xlsx', workbook({ a: cells }))).toEqual([
      '2026-03-05 12:00:00.250,18:00:00.000,"a,b"\n',
    ]);
  });

  it('reads the units that its cells show, and passes over a note beside the table', async () => {
    const shown = (v, z) => ({ t: 'n', v, z });
    const bode = [1, 2].map((k) => [shown(k, '0.0 "kHz"'), shown(0.7 / k, '0.0%'), -30 * k]);
    const { trials } = await analyse(
      workbook({ a: [['Frequency', 'Gain (%)', 'Phase (deg)'], ...bode] }),
      {},
      'a.xlsx',
    );
    expect(trials[0]).toMatchObject({ frequencyHz: 1000, outputs: [{ magnitude: expect.closeTo(0.7, 9) }] });
    const noted = table(2).map((row, r) => (r === 2 || r === 3 ? [...row, null, 'Amplitude', 2] : row));
    expectSine(await analyse(workbook({ a: noted }), {}, 'a.xlsx'));
  });

  it('is refused if it unpacks to too much, or is another kind of document', async () => {
    const huge = workbook({ a: [[1]] });
    huge.writeUInt32LE(2 ** 30, huge.indexOf('PK\x01\x02') + 24);
    await expect(analyse(huge)).rejects.toThrow(/unpacks to more than the limit/);
    await expect(analyse(zipSync({ '[Content_Types].xml': strToU8('<a/>') }))).rejects.toThrow(
      /no Excel workbook/,
    );
  });
});

describe('a MAT file', () => {
  const saved = `t = (0:399) / 100; u = 100 * sin(4 * pi * t'); y = 50 * sin(4 * pi * t' - 40 * pi / 180); Ts = 0.01; p = [1 2 3];
    data = [t' u y]'; rig.log.time_s = t; rig.log.pwm = int16(u); rig.log.speed = single(y); rig.note = 'x';
    a = u; b = y; w = [1 10 100]; H = 1 ./ (0.1i * w + 1);
    save -v7 v7.mat t u y p; save -v6 v6.mat t u y; save -text text.mat t u y; save -hdf5 h5.mat u y Ts;
    tout = t; simin.signals.values = u; simout.signals.values = y; save -v7 sim.mat tout simin simout; save -v4 v4.mat t u y;
    save -v7 struct.mat rig; save -v7 wide.mat data; save -v7 ab.mat a b t p; save -v7 frf.mat w H;`;
  const folder = scratch();
  octave(saved, folder);
  const open = (name, columns?) => analyse(readFileSync(join(folder, name)), { columns }, name);

  it.each([
    ['v7.mat'],
    ['v6.mat'],
    ['text.mat'],
    ['h5.mat'],
    ['struct.mat'],
    ['sim.mat', { input: 'simin', outputs: ['simout'] }],
    ['struct.mat', { input: 'rig.log.pwm', outputs: ['speed'] }],
    ['wide.mat', { time: '1', input: '2', outputs: ['3'] }],
    ['wide.mat', { time: 'data(:,1)', input: 'data_2', outputs: ['3'] }],
    ['ab.mat', { input: 'a', outputs: ['b'] }],
  ])('from Octave is read: %s %j', async (name, columns) => expectSine(await open(name, columns)));

  it('may hold a response', async () => {
    expect((await open('frf.mat')).trials[1]).toMatchObject({
      frequencyHz: expect.closeTo(5 / Math.PI, 9),
      outputs: [{ magnitude: expect.closeTo(Math.SQRT1_2, 9), phaseLagDeg: expect.closeTo(45, 9) }],
    });
  });

  it('says what was left out, and why variables do not go together', async () => {
    expect((await open('v7.mat')).warnings[0].message).toMatch(/400 values like the rest: p/);
    await expect(open('ab.mat', { input: 'a', outputs: ['p'] })).rejects.toThrow(/a has 400, p has 3/);
    await expect(open('v4.mat')).rejects.toThrow(/version 4/);
  });

  const stored = (name) => readFileSync(join(import.meta.dirname, 'files', name));

  it('of version 7.3 is read, with its compact, compressed and referred-to arrays', async () => {
    expectSine(await analyse(stored('v73.mat'), {}, 'v73.mat'));
  });

  it('with an object gives the line that exports it', async () => {
    const element = (type, data) =>
      Buffer.concat([
        Buffer.from(Uint32Array.of(type, data.length).buffer),
        data,
        Buffer.alloc(-data.length & 7),
      ]);
    const parts = [
      element(6, Buffer.of(17, 0, 0, 0, 0, 0, 0, 0)),
      ...['speed', 'MCOS', 'timeseries'].map((text) => element(1, Buffer.from(text))),
    ];
    const file = Buffer.concat([
      Buffer.from(`${'MATLAB 5.0 MAT-file'.padEnd(124)}\0\x01IM`),
      element(14, Buffer.concat(parts)),
    ]);
    await expect(analyse(file)).rejects.toThrow("writematrix([speed.Time, squeeze(speed.Data)], 'data.csv')");
    await expect(analyse(stored('v73-table.mat'))).rejects.toThrow("writetable(T, 'data.csv')");
  });
});

describe('JSON', () => {
  const records = rows.map(([s, a, b]) => ({ time_s: s, motor: { pwm: a, speed: `${b}` } }));
  it.each(
    Object.entries({
      arrays: { time_s: t, pwm: u, speed: y },
      'nested records': { rig: 'a', samples: records },
      'rows under names': { columns: ['time_s', 'u', 'y'], data: rows },
      'names in the first row': [['time_s', 'u', 'y'], ...rows],
      "pandas' columns": { time_s: { ...t }, u: { ...u }, y: { ...y } },
      'values with units': {
        time: { unit: 'ms', values: t.map((s) => 1e3 * s) },
        input: { values: u },
        output: { values: y },
      },
      'a stated rate': { meta: { sample_rate_hz: 100 }, u, y },
    }),
  )('is read as %s', async (_, value) =>
    expectSine(await analyse(JSON.stringify(value, null, 1), {}, 'a.json')),
  );

  it('is read from nested lines, and with the NaN that Python writes', async () => {
    expectSine(await analyse(records.map((record) => JSON.stringify(record)).join('\n'), {}, 'a.jsonl'));
    const run = await analyse(
      JSON.stringify({ t, u, y: y.with(50, null) }).replace('null', 'NaN'),
      {},
      'a.json',
    );
    expectSine(run);
    expect(codesOf(run)).toContain('damaged-rows');
  });

  it('gives one run for a list of trials', async () => {
    const trial = (hz) =>
      Object.fromEntries(['time_s', 'u', 'y'].map((key, k) => [key, wave(hz).map((row) => row[k])]));
    expectSine(await analyse(JSON.stringify({ trials: [trial(2), trial(5)] }), {}, 'a.json'), [2, 5]);
  });

  it.each([
    ['{"t": [1, 2', /damaged or incomplete JSON/],
    ['{"theme": "dark"}', /neither arrays of numbers nor/],
    [`${'{"a":'.repeat(50)}1${'}'.repeat(50)}`, /deeper than the limit/],
  ])('is refused with the cause: %#', (text, cause) =>
    expect(analyse(text, {}, 'a.json')).rejects.toThrow(cause),
  );
});

describe('a LabVIEW file', () => {
  it.each(['No', 'One', 'Multi'])('with X_Columns %s is read across its segments', async (xColumns) => {
    expectSine(await analyse(lvm(xColumns, [rows.slice(0, 130), rows.slice(130)]), {}, 'a.lvm'));
  });

  it('gives no time where LabVIEW only counted', async () => {
    expect((await textsOf('a.lvm', lvm('No', [rows], '1,000000')))[0]).toMatch(/^input \(V\),output \(V\)\n/);
  });
});

describe('a Teleplot log', () => {
  it('is read, and stands for itself', async () => {
    const log = `booted\n${teleplot()}`;
    expectSine(await analyse(log));
    expect(await textsOf('a.txt', log)).toEqual([log]);
  });

  it('has signals with other stamps brought to one clock', async () => {
    const log = t.map(
      (s) =>
        `>pwm:${Math.round(1e3 * s)}:${inputAt(s)}\n>speed:${Math.round(1e3 * s) + 6}:${outputAt(s + 0.006)}\n`,
    );
    const run = await analyse(log.join(''));
    expectSine(run);
    expect(run.warnings[0].message).toMatch(/interpolated/);
  });
});

describe('whatever the numbers or the damage', () => {
  it('each kind gives back the numbers that were put in', async () => {
    const value = fc.double({ min: -1e9, max: 1e9, noNaN: true }).map((own) => own + 0);
    await fc.assert(
      fc.asyncProperty(fc.array(fc.tuple(value, value), { minLength: 3, maxLength: 20 }), async (pairs) => {
        const own = pairs.map((pair, i) => [i / 8, ...pair]);
        const forms = [
          workbook({ a: [['t', 'u', 'y'], ...own] }),
          JSON.stringify([['t', 'u', 'y'], ...own]),
          lvm('One', [own]),
        ];
        for (const form of forms) {
          const lines = (await textsOf('a', form))[0].trim().split('\n');
          expect(lines.slice(1).map((line) => line.split(',').map(Number))).toEqual(own);
        }
      }),
      { ...SEED, numRuns: 25 },
    );
  });

  const few = wave(9, 40);
  it.each(
    Object.entries({
      'a.xlsx': workbook({ a: [['t', 'u', 'y'], ...few] }),
      'a.mat': readFileSync(join(import.meta.dirname, 'files/v73.mat')),
      'a.json': JSON.stringify({ log: few.map(([s, a, b]) => ({ t: s, u: a, y: b })) }),
      'a.lvm': lvm('Multi', [few]),
      'teleplot.txt': teleplot(few),
      'bode.csv':
        'f (kHz);Vin (mV);Vout (V);Phase (deg)\n1;200;1,5;-10\n2;200;1,1;-40\n4;200;0,6;-70\n8;200;0,3;-80\n',
      'spice.txt': 'Freq.\tV(out)\nStep Information: R=1\n1.0\t(-1.0dB,-9.0°)\n2.0\t(-3.0dB,-45.0°)\n',
    }),
  )('%s gives finite numbers or a message', async (name, content) => {
    const byte = fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('\n\t,.:"e-09')));
    await fc.assert(
      fc.asyncProperty(
        fc.array(fc.tuple(fc.noBias(fc.nat()), byte), { maxLength: 4 }),
        fc.option(fc.noBias(fc.nat())),
        async (flips, cut) => {
          const bytes = Buffer.from(content);
          for (const [at, value] of flips) bytes[at % bytes.length] = value;
          const opened = await openFiles({
            [name]: cut % 4 === 1 ? bytes.subarray(0, cut % bytes.length) : bytes,
          }).catch((error) => {
            if (error instanceof InputError) return [];
            throw error;
          });
          const outputs = opened.flatMap(({ run }) => run.trials.flatMap((trial) => trial.outputs));
          expect(
            outputs.every(({ magnitude, phaseLagDeg }) => Number.isFinite(magnitude + phaseLagDeg)),
          ).toBe(true);
        },
      ),
      { ...SEED, numRuns: 100 },
    );
  });
});
