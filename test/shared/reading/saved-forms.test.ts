import { describe, expect, it } from 'vitest';
import { analyse, codesOf, expectTruth, warningsOf } from '../../support/analysis';
import { bytesOf, framed, isRow, sweepLines, sweepTrials, trialRows } from '../../support/sweep';

const HZ = [1.7, 3.3, 7.9];
const lines = sweepLines(HZ);
const onRows = (change) => bytesOf(lines.map((line) => (isRow(line) ? change(line) : line)));
const prefixed = (prefix) => bytesOf(lines.map((line) => prefix + line));
/** The log with `change` applied to its lines, which it may number from 1. */
const edited = (change) => {
  const copy = ['', ...lines];
  change(copy);
  return bytesOf(copy.slice(1));
};

describe('a log gives the same numbers, with no warning, when saved with', () => {
  it.each(
    Object.entries({
      CRLF: bytesOf(lines),
      LF: bytesOf(lines, '\n'),
      CR: bytesOf(lines, '\r'),
      'doubled carriage returns': bytesOf(lines, '\r\r\n'),
      'a UTF-8 mark': bytesOf([`\ufeff${lines[0]}`, ...lines.slice(1)], '\n', 'utf8'),
      'UTF-16': bytesOf([`\ufeff${lines[0]}`, ...lines.slice(1)], '\r\n', 'utf16le'),
      'big-endian UTF-16 with no mark': bytesOf(lines, '\r\n', 'utf16le').swap16(),
      'UTF-16 appended to ASCII': Buffer.concat([
        bytesOf(lines.slice(0, 2018)),
        bytesOf(lines.slice(2018), '\r\n', 'utf16le'),
      ]),
      capitals: bytesOf(lines.map((line) => line.toUpperCase())),
      'small letters': bytesOf(lines.map((line) => line.toLowerCase())),
      commas: onRows((row) => row.replaceAll(' ', ',')),
      'commas and spaces': onRows((row) => row.replaceAll(' ', ', ')),
      semicolons: onRows((row) => `${row.replaceAll(' ', ';')};`),
      tabs: onRows((row) => row.replaceAll(' ', '\t')),
      padding: onRows((row) => `  ${row.replaceAll(' ', '    ')} `),
      'Arduino IDE stamps': prefixed('10:15:00.016 -> '),
      'PlatformIO stamps': prefixed('10:15:00.016 > '),
      'Tera Term stamps': prefixed('[2026-03-02 10:15:00.016] '),
      'CoolTerm stamps': prefixed('2026-03-02 10:15:00\t'),
      'ISO stamps': prefixed('2026-03-02T10:15:00.016Z '),
      'ts stamps': prefixed('Mar 02 10:15:00 '),
      'grabserial stamps': prefixed('[12.000123 0.002001] '),
      'colour codes': bytesOf(lines.map((line) => `\x1b[32m${line}\x1b[0m`)),
      'boot garbage': Buffer.concat([
        Buffer.of(0, 255, 248, 128, 27, 91, 50, 74, 10, 53, 10),
        bytesOf(lines),
      ]),
      'a header in the middle': edited((log) => log.splice(2019, 0, '=~=~=~=~=~=~=~=~=~=~=~= PuTTY log =~=')),
      'no frequency lines': bytesOf(lines.filter((line) => !line.startsWith('Frequency'))),
    }),
  )('%s', async (_, bytes) => {
    const run = await analyse(bytes);
    expectTruth(run, HZ);
    expect(codesOf(run)).toEqual([]);
    expect(run.trials.map(({ name, points, voltage }) => [name, points, voltage])).toEqual(
      ['f01x7', 'f03x3', 'f07x9'].map((name) => [name, 2000, 8]),
    );
  });
});

describe('damage is repaired and reported with its line', () => {
  const field = (line, index, change) =>
    line
      .split(' ')
      .map((text, at) => (at === index ? change(text) : text))
      .join(' ');
  it.each([
    ['text among the rows', 'text-in-trial', 500, (log) => log.splice(500, 0, 'I2C timeout')],
    [
      'a voltage among the rows',
      'text-in-trial',
      500,
      (log) => log.splice(500, 0, 'Current voltage 7.90 959'),
    ],
    ['lost rows', 'dropped-samples', 600, (log) => log.splice(600, 120)],
    ['over a second of lost rows', 'dropped-samples', 300, (log) => log.splice(300, 600)],
    ['merged rows', 'damaged-rows', 700, (log) => log.splice(700, 2, log[700] + log[701])],
    ['a torn row', 'damaged-rows', 700, (log) => (log[700] = log[700].slice(0, 9))],
    ['a letter in a row', 'damaged-rows', 700, (log) => (log[700] = field(log[700], 1, (n) => `${n}x`))],
    ['a NUL in a row', 'damaged-rows', 700, (log) => (log[700] = field(log[700], 1, (n) => `1\0${n}`))],
    ['a clipped time', 'bad-timestamps', 800, (log) => (log[800] = log[800].slice(2))],
    ['a clipped first time', 'bad-timestamps', 17, (log) => (log[17] = log[17].slice(1))],
    ['a time far ahead', 'bad-timestamps', 800, (log) => (log[800] = `9${log[800]}`)],
    [
      'a time a little ahead',
      'bad-timestamps',
      800,
      (log) => (log[800] = field(log[800], 0, (n) => +n + 30_000)),
    ],
    ['a repeated row', 'bad-timestamps', 801, (log) => log.splice(800, 0, log[800])],
    [
      'digits added to a count',
      'corrupt-values',
      900,
      (log) => (log[900] = field(log[900], 2, (n) => `${n}77777`)),
    ],
    [
      'one wrong digit in a count',
      'corrupt-values',
      900,
      (log) => (log[900] = field(log[900], 1, (n) => +n + 20)),
    ],
    [
      'digits added to the command',
      'corrupt-values',
      900,
      (log) => (log[900] = field(log[900], 3, (n) => `${n}0081`)),
    ],
    ['no closing line', 'cut-short', 2016, (log) => log.splice(2017, 1)],
    ['a flood between trials', 'long-lines', 2019, (log) => log.splice(2019, 0, 'x'.repeat(70_000))],
  ])('%s', async (_, code, line, change) => {
    const run = await analyse(edited(change));
    expectTruth(run, HZ);
    expect(warningsOf(run)).toContainEqual(expect.objectContaining({ code, lines: [[line, line]] }));
  });

  it('counts lost rows', async () => {
    const run = await analyse(edited((log) => log.splice(600, 120)));
    expect(run.trials.map(({ lostRows, flagged }) => [lostRows, flagged])).toEqual([
      [120, true],
      [0, false],
      [0, false],
    ]);
  });

  it('drops a last row that was cut in its last number', async () => {
    const run = await analyse(bytesOf(lines.slice(0, -200)).subarray(0, -3));
    expectTruth(run, HZ);
    expect([run.trials[2].points, codesOf(run)]).toEqual([1801, ['cut-short', 'damaged-rows']]);
  });

  it('undoes a wrap of micros(), within a trial and between two', async () => {
    const within = await analyse(bytesOf(sweepLines(HZ, { startUs: 2 ** 32 - 1e6 })));
    const between = await analyse(bytesOf(sweepLines(HZ, { startUs: 2 ** 32 - 6e6 })));
    for (const run of [within, between]) {
      expectTruth(run, HZ);
      expect(run.trials[2].startS).toBeCloseTo(18, 2);
    }
    expect([codesOf(within), codesOf(between)]).toEqual([['clock-wrap'], []]);
  });

  it('undoes a wrap of a 16-bit count', async () => {
    const rows = trialRows(2, { extra: () => 32_700 }).map(([us, a, b, u]) => [
      us,
      (a << 16) >> 16,
      (b << 16) >> 16,
      u,
    ]);
    const run = await analyse(bytesOf(framed(2, rows)));
    expectTruth(run, [2]);
    expect(codesOf(run)).toEqual(['counter-wrap']);
  });

  it('does not glue trials across a board reset', async () => {
    const [first] = sweepTrials([2], { startUs: 60e6 });
    const [second] = sweepTrials([5]);
    for (const resumed of [second, second.slice(13)]) {
      const run = await analyse(bytesOf([...first.slice(0, 1600), 'sinusoids version 1', ...resumed]));
      expectTruth(run, [2, 5]);
      expect(warningsOf(run).find(({ code }) => code === 'board-reset').count).toBe(1);
    }
  });

  it('does not lend the voltage of a trial that never began to the next', async () => {
    const [first, second] = sweepTrials([2, 5]);
    const run = await analyse(
      bytesOf([...first.slice(0, 3), ...second.filter((line) => !line.startsWith('Current'))]),
    );
    expect(run.trials).toMatchObject([{ frequencyHz: 5, voltage: null }]);
  });

  it('uses the measured frequency when the stated one is wrong, and says so', async () => {
    const run = await analyse(bytesOf(framed(4, trialRows(4.2))));
    expectTruth(run, [4.2]);
    expect(run.trials[0]).toMatchObject({
      name: 'f04x2',
      flagged: true,
      warnings: [{ code: 'frequency-mismatch' }],
    });
  });

  it('takes a stated frequency to be rounded', async () => {
    const [trial] = (await analyse(bytesOf(framed(3.14, trialRows(Math.PI))))).trials;
    expect(trial).toMatchObject({ name: 'f03x14', frequencyHz: expect.closeTo(Math.PI, 3), warnings: [] });
  });
});

describe('with no markers at all', () => {
  it('finds trials by the pauses between them', async () => {
    const run = await analyse(bytesOf(lines.filter(isRow)));
    expectTruth(run, HZ);
    expect([run.trials.map(({ points }) => points), codesOf(run)]).toEqual([
      [2000, 2000, 2000],
      ['no-markers'],
    ]);
  });

  it.each([[HZ], [[9.8, 9.9, 10, 10.1]], [[5, 1.2, 5]]])(
    'finds trials at %j by their frequency alone',
    async (frequencies) => {
      const rows = frequencies.flatMap((hz, k) => trialRows(hz, { startUs: 5e6 + 4e6 * k, seed: k }));
      expectTruth(await analyse(bytesOf(rows.map((row) => row.join(' ')))), frequencies);
    },
  );

  it('finds small steps beside large ones', async () => {
    const steps = [
      [1, 11],
      [2, 24],
      [4, 100],
      [8, 250],
    ];
    const rows = steps.flatMap(([hz, amplitude], k) =>
      trialRows(hz, { amplitude, startUs: 5e6 + 4e6 * k, seed: k }),
    );
    expectTruth(await analyse(bytesOf(rows.map((row) => row.join(' ')))), [1, 2, 4, 8], { tolerance: 3 });
  });

  it('leaves out a rest before the sinusoid', async () => {
    const rest = Array.from({ length: 1500 }, (_, i) => [2e6 + 2000 * i, 0, 0, 0]);
    const run = await analyse(bytesOf([...rest, ...trialRows(3)].map((row) => row.join(' '))));
    expectTruth(run, [3]);
    expect(run.trials[0].points).toBe(3500);
  });
});
