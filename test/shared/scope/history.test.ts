import { beforeAll, expect, it } from 'vitest';
import { pictureOf } from '../../../shared/scope/picture';
import { spectraOf } from '../../../shared/scope/spectra';
import { recordingCsv, samplesCsv } from '../../../shared/scope/stretch-csv';
import { samplesIn, valuesAt } from '../../../shared/scope/true-samples';
import { historyOf, lines } from './support';

const [ROWS, SPIKES] = [60_000, { 12345: 5000, 44444: -4000 }];
const valueAt = (k) => SPIKES[k] ?? k % 100;
const text = `ms,saw\r\n${lines(ROWS, (k) => `${k},${valueAt(k)}`)}`;
const bounds = { pages: 32, totals: 1e6, samples: 4000 };
const ALL = { fromS: 0, toS: 60 };
let history;
beforeAll(async () => (history = await historyOf(text, { bounds })));

it('keeps to its bounds', () => {
  expect(history.pages.length).toBeLessThanOrEqual(33);
  const held = history.pages.slice(0, -1).filter(({ leaves }) => leaves);
  expect(held.reduce((sum, { sampleCount }) => sum + sampleCount, 0)).toBeLessThanOrEqual(4000);
});

it.each([0, 1e9])(
  'loses no spike and counts the true samples, going through at most %d',
  async (mostSamples) => {
    const { traces } = await pictureOf(history, { fromS: 1.2005, toS: 58.7005 }, [0], {
      columns: 200,
      mostSamples,
    });
    const inView = Array.from({ length: 57_500 }, (_, k) => valueAt(1201 + k));
    const [{ x, y, totals }] = traces;
    expect(totals).toEqual({ min: -4000, max: 5000, count: 57_500, sum: inView.reduce((a, b) => a + b) });
    expect([y.includes(5000), y.includes(-4000), x.length < 410]).toEqual([true, true, true]);
  },
);

it('reads single samples again when zoomed in, and at a cursor', async () => {
  const { traces } = await pictureOf(history, { fromS: 12.3435, toS: 12.3465 }, [0], {
    columns: 200,
    mostSamples: 4000,
  });
  expect([...traces[0].y]).toEqual([43, 44, 5000, 46, 47]);
  expect([await valuesAt(history, 44.4443, [0]), await valuesAt(history, 70, [0])]).toEqual([
    [-4000],
    [Number.NaN],
  ]);
});

it('still shows the spikes of bytes that are gone, and refuses to export them', async () => {
  let gone = false;
  const own = await historyOf(text, { bounds, isGone: () => gone });
  gone = true;
  const { isRough, traces } = await pictureOf(own, ALL, [0], { columns: 200, mostSamples: 1e9 });
  expect([isRough, traces[0].y.includes(5000)]).toEqual([true, true]);
  await expect(samplesIn(own, ALL, [0])).rejects.toThrow('no longer in memory');
});

it.each([
  ['a clock', (k, value) => `us:${1000 * k},v:${value}`, undefined],
  ['a coarse clock', (k, value) => `ms:${k - (k % 10)},v:${value}`, undefined],
  ['arrival in bursts', (_, value) => `v:${value}`, (k) => 0.016 * Math.floor(k / 16)],
])('finds the frequency and amplitude of a tone, timed by %s', async (_, line, lineS) => {
  const tone = lines(8192, (k) => line(k, (40 + 3 * Math.sin((2 * Math.PI * 125 * k) / 1000)).toFixed(4)));
  const [{ peakHz, y }] = await spectraOf(await historyOf(tone, { lineS }), ALL, [0], !!lineS);
  expect(Math.abs(peakHz / 125 - 1)).toBeLessThan(lineS ? 0.003 : 0.002);
  expect(Math.abs(Math.max(...y) / 3 - 1)).toBeLessThan(0.06);
});

it('exports every digit, keeps names as text, and labels simulated data', () => {
  const heading = { names: ['t', '=cmd()', 'a,b'], simulated: true };
  const series = [
    { timesS: [0.1, 0.1 + 0.2], values: [4294967295, 2] },
    { timesS: [0.1, 0.2, 0.4], values: [0.123456789012, 1, 3] },
  ];
  const rows = (bytes) => Buffer.from(bytes).toString().trimEnd().split('\r\n');
  const head = ['# Simulated data', `t,'=cmd(),"a,b"`, '0.1,4294967295,0.123456789012'];
  expect(rows(samplesCsv(heading, series))).toEqual([...head, '0.2,,1', '0.3,2,', '0.4,,3']);
  expect(Number(rows(recordingCsv(heading, series, false))[3].split(',')[2])).toBeCloseTo(2, 12);
});
