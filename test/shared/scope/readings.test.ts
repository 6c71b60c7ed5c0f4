import { expect, it } from 'vitest';
import { likelyRoles } from '../../../shared/scope/roles';
import { spectraOf } from '../../../shared/scope/spectra';
import { recordingCsv, samplesCsv } from '../../../shared/scope/stretch-csv';
import { cursorText, meanOf, streamNotes } from '../../../shared/scope/wording';
import { historyOf, lines, seen } from './support';

const spectrumOf = async (text) =>
  (await spectraOf(await historyOf(text), { fromS: 0, toS: 99 }, [0], false))[0];
const tone = (hz) => (k) => `${5 * k},${2 * Math.sin((2 * Math.PI * hz * k) / 200)}`;

it.each([7.3, 41, 88.15])('reads an even tone of %d Hz at its amplitude, and no other', async (hz) => {
  const { x, y, peakHz, isResampled } = await spectrumOf(`ms,v\n${lines(1300, tone(hz))}`);
  expect([peakHz.toFixed(2), Math.max(...y).toFixed(1), isResampled]).toEqual([hz.toFixed(2), '2.0', false]);
  expect(Math.max(...y.filter((_, k) => Math.abs(x[k] - hz) > 3))).toBeLessThan(0.001);
});

it('keeps the other samples of a tone where a few are lost', async () => {
  const text = `ms,v\n${lines(1300, (k) => (k % 200 === 50 ? '' : tone(70)(k)))}`;
  const { y, isResampled } = await spectrumOf(text);
  expect([Math.max(...y).toFixed(1), isResampled]).toEqual(['2.0', true]);
});

it.each([
  [(k) => (900 + 7 * k).toLocaleString('de'), ';', 7],
  [(k) => `"${(900 + 7 * k).toLocaleString('en')}"`, ',', 7],
  [(k) => (900 + k / 8).toLocaleString('de'), ';', 1 / 8],
])('reads thousands separators, %#', async (spell, mark, step) => {
  const text = `time (ms)${mark}v\n${lines(900, (k) => `${10 * k}${mark}${spell(k)}`)}`;
  const { of, hasTwoWays } = await seen(text);
  expect([of.v.values, hasTwoWays]).toEqual([Array.from({ length: 900 }, (_, k) => 900 + step * k), false]);
});

it('says so where a mark can be read two ways, or lines cannot be read', async () => {
  expect((await seen(lines(30, () => '1;2.500'))).hasTwoWays).toBe(true);
  const overview = await seen(lines(300, (k) => `v:1\nthe tank is ${k} litres short`));
  expect(streamNotes(overview, false)).toEqual([expect.stringMatching(/^300 lines with numbers/)]);
});

it.each([
  [
    'Mag X: 1, Y: 2 uT\nGyro X: 3, Y: 4 m/s^2',
    ['Mag X (uT)', 'Mag Y (uT)', 'Gyro X (m/s^2)', 'Gyro Y (m/s^2)'],
  ],
  ['Mag: 1, 2\nGyro: 3, 4', ['Mag 1', 'Mag 2', 'Gyro 1', 'Gyro 2']],
  ['Mag: x=1 y=2\nGyro: x=3 y=4', ['Mag x', 'Mag y', 'Gyro x', 'Gyro y']],
  ['M,1,2\nG,3,4', ['M column 2', 'M column 3', 'G column 2', 'G column 3']],
  ['left:1,pwm:2\nright:3,pwm:4', ['left', 'left: pwm', 'right', 'right: pwm']],
  ['Max load: 1 Min load: 2 Arm X: 3 rpm Arm Y: 4', ['Max load', 'Min load', 'Arm X (rpm)', 'Arm Y']],
  ['Damp: 1%  Air: 2°C 3°F raw:0x04', ['Damp (%)', 'Air (°C)', 'Air (°F)', 'raw']],
  ['{"a":1,"mode":"on","b":2}\nstate: RUN c: 3 V d: 4', ['a', 'b', 'c (V)', 'd']],
])('keeps the signals of %j apart', async (line, names) => {
  const { of } = await seen(lines(400, () => line));
  expect(Object.entries(of).map(([name, { values }]) => [name, values])).toEqual(
    names.map((name, k) => [name, Array(400).fill(k + 1)]),
  );
});

it('makes a run of its own CSV, where channels have times of their own', async () => {
  const heading = { names: ['time (s)', 'u', 'y'], simulated: false };
  const ramp = (fromS) => {
    const timesS = Array.from({ length: 20 }, (_, k) => fromS + k);
    return { timesS, values: timesS.map((timeS) => 2 * timeS) };
  };
  const { of } = await seen(Buffer.from(samplesCsv(heading, [ramp(0), ramp(0.25)])).toString());
  const rows = Buffer.from(recordingCsv(heading, [of.u, of.y], false)).toString();
  expect(rows.split('\r\n').slice(1, 3)).toEqual(['1,2,2', '2,4,4']);
});

it('shows no dust in a mean, or in times counted from a date', async () => {
  expect([-1e-13, 1250].map((sum) => meanOf({ min: -4, max: 4, sum, count: 1000 }))).toEqual([0, 1.25]);
  const { of } = await seen(`when,v\n${lines(20, (k) => `${new Date(1.7e12 + 10 * k).toISOString()},1`)}`);
  expect(of.v.timesS).toEqual(Array.from({ length: 20 }, (_, k) => k / 100));
  expect(cursorText(1.23456, 10, { kind: 'arrival' })).toBe('1.235 s');
});

it.each(['x-axis,1,2\nsecond,Volt,Volt', 'Model,Z\nProbe,10,10\nOffset,0,0\nTIME,CH1,CH2'])(
  'takes no row from the heading %j',
  async (head) => {
    const { of, leftOut } = await seen(`${head}\n${lines(50, (k) => `${k / 100},7,8`)}`);
    expect([leftOut, ...Object.values(of).map(({ values }) => values.length)]).toEqual([0, 50, 50]);
  },
);

it('takes no temperature for the clock, and no row number for the input', async () => {
  const kind = async (from) => (await seen(`T,p\n${lines(50, (k) => `${from + k / 50},3`)}`)).timings[0].kind;
  expect([await kind(18), await kind(0)]).toEqual(['rows', 'device']);
  const channels = ['X', 'CH1', 'CH2'].map((name, id) => ({ id, name }));
  const counter = { channel: 0, totals: { min: 0, max: 99, sum: 4950, count: 100 } };
  expect(likelyRoles(channels, [counter])).toEqual({ input: 1, outputs: [2] });
});

it("makes no channel of the sketch's messages, but one of a frequency that is a reading", async () => {
  const trial = (k) =>
    `Trial ${k} of 9\nMax command: 50\nFrequency: ${k}\nData\n${lines(20, (i) => `${2000 * i},1,2,3`)}Motor stopped.\nLate cycles: 0`;
  const { names, unread } = await seen(lines(9, trial));
  expect([names, unread]).toEqual([['left', 'right', 'command'], null]);
  expect((await seen(lines(9, () => 'Frequency: 50'))).names).toEqual(['Frequency']);
});
