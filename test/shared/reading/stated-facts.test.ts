import { expect, it } from 'vitest';
import { statedRate } from '../../../shared/reading/columns/stated-rate';
import { runDirectoryFiles } from '../../../shared/writing/exports';
import { analyse, codesOf, openFiles } from '../../support/analysis';
import { table } from '../../support/tables';

const pointOf = ({ trials: [{ frequencyHz, outputs }] }) => [
  frequencyHz,
  outputs[0].magnitude,
  outputs[0].phaseLagDeg,
];
const known = (ratio = 0.5) => [expect.closeTo(2, 2), expect.closeTo(ratio, 2), expect.closeTo(40, 0)];
const plain = ({ ms, u, y }) => `${ms},${u},${y}`;
const inMillivolts = ({ ms, u, y }) => `${ms},${u},${1000 * y}`;
const signals = ({ u, y }) => `${u},${y}`;
const twoClocks = (lateMs) => (row) => `${row.ms},${row.u},${row.ms + lateMs},${row.y}`;

it.each([
  ['Sample rate,10,kHz', '.', 1e4],
  ['Sample rate;2,5;kHz', ',', 2500],
  ['Sample rate: 10 000 Hz', '.', 1e4],
  ['Sample rate: 10.000 Hz', ',', 1e4],
  ['Sample rate: 10.000 Hz', '.', 10],
  ['Sample rate: 10,000 Hz', '.', 1e4],
  ['Sample rate: 1,000,000 Sa/s', undefined, 1e6],
  ['"Sample rate","2.5","MS/s"', '.', 2.5e6],
  ['Sample rate,kHz,10', '.', 1e4],
  ['Sample rate in kHz: 10', '.', 1e4],
  ['Sample rate: 10 [kHz]', '.', 1e4],
  ['Sample rate,1000,1000', '.', 1000],
  ['Sample rate: 100, channels: 2', '.', 100],
  ['Sample rate,100,Channels,2', '.', 100],
  ['Sample interval,100,us', '.', 1e4],
  ['Sample interval\t0.1\tms', '.', 1e4],
  ['Sample Interval,0.01,0.01', '.', 100],
  ['Sample Interval,1e-2,,-0.5,0.08', '.', 100],
  ['Sample rate: 10,000 Hz', undefined, undefined],
  ['Sample rate,10,kilocycles', '.', undefined],
  ['Sample rate (Hz): 10^3', '.', undefined],
  ['Sample rate: 60 samples/min', '.', undefined],
])('reads "%s" above decimals with %s as %s Hz', (line, decimalMark, rateHz) => {
  expect(statedRate([line], { decimalMark }).rateHz).toEqual(rateHz && expect.closeTo(rateHz, 6));
});

it.each([
  [['t1 (ms),u,t2 (ms),y'], twoClocks(0)],
  [['time_ms,u,host_time,y'], twoClocks(30)],
  [['Sample rate;0,1;kHz', 'u;y'], ({ u, y }) => `${u};${y}`.replaceAll('.', ',')],
  [['Time (10^-3 s),u,y'], plain],
  [['Time / 10⁻³ s,u,y'], plain],
  [['Time (x10 ms),u,y'], ({ i, u, y }) => `${i},${u},${y}`],
  [['Time (1/100 s),u,y'], ({ i, u, y }) => `${i},${u},${y}`],
  [['Time (0.1 ms),u,y'], (row) => plain({ ...row, ms: 10 * row.ms }), ['header-conflict']],
  [['t (ms),u (V),y (10^-3 V)'], inMillivolts],
  [['t (ms),u (0.1 V),y (V)'], ({ ms, u, y }) => `${ms},${10 * u},${y}`, ['header-conflict']],
  [['t (ms),u,y (x0.001 deg)'], inMillivolts],
  [['t_ms (100 Hz),u_12V,y (10 ms)'], plain],
  [['t,u,y', '1e-3 s,V,x0.001 V'], inMillivolts],
  [['t (ms),u (0-5 V),y'], plain],
  [['t (ms),u,y (rpm x 1000)'], plain, ['header-conflict']],
  [['Time unit: ms', 'Input unit: V', 'Output unit: mV', 'time,input,output'], inMillivolts],
  [['Horizontal Units,ms', 'Vertical Units,V,mV', 'TIME,input,output'], inMillivolts],
  [['# Units: time=ms, u=V, y=mV', 't,u,y'], inMillivolts],
  [['# time in ms, u in V, y in mV', 't,u,y'], inMillivolts],
  [['Units: ms, V, mV', 't,u,y'], inMillivolts],
  [['Probe unit: mV', 't_ms,u,y'], plain, ['header-conflict']],
])('finds the known point under %j, and in its trial files', async (head, spell, codes = []) => {
  const [opened] = await openFiles({ 'a.csv': table(head, spell) });
  expect([pointOf(opened.run), codesOf(opened.run)]).toEqual([known(), codes]);
  const files = {};
  for await (const { path, bytes } of runDirectoryFiles(opened, 'a')) files[path] = bytes;
  expect(pointOf((await openFiles(files))[0].run)).toEqual(known());
});

it.each([
  [['Time (ms),u,Time (ms),y'], twoClocks(30), /30 ms apart/],
  [['u,Time A (ms),y,Time B (ms)'], ({ ms, u, y }) => `${u},${ms},${y},${ms + 2}`, /2 ms apart/],
  [['t_in_ms,t_out_ms,input,output'], ({ ms, u, y }) => `${ms},${ms + 5},${u},${y}`, /5 ms apart/],
  [['Sample rate,10,kilocycles', 'u,y'], signals, /rate in "Sample rate,10,kilocycles"/],
  [['Time (s x 1000),u,y'], plain, /unit of time in/],
  [['Time unit: jiffies', 'time,u,y'], ({ s, u, y }) => `${s},${u},${y}`, /"jiffies"/],
  [['time,u,y'], (row) => plain({ ...row, ms: 9000 - row.ms }), /runs backwards/],
  [['fs = 100 Hz', 'time,u,y'], (row) => plain({ ...row, ms: 9000 - row.ms }), /runs backwards/],
])('asks about %j, with the cause', async (head, spell, cause) => {
  await expect(analyse(table(head, spell))).rejects.toThrow(cause);
});

it('reads two clocks as one when told to, with a warning', async () => {
  const run = await analyse(table(['t1 (ms),u,t2 (ms),y'], twoClocks(30)), { columns: { time: '1' } });
  expect([pointOf(run), codesOf(run)]).toEqual([known(), ['header-conflict']]);
});

it('names numbered channels so that they can be chosen', async () => {
  const text = table(['x-axis,1,2', 'ms,Volt,Volt'], plain);
  await expect(analyse(text)).rejects.toThrow('x-axis, CH1, CH2');
  expect(pointOf(await analyse(text, { columns: { input: 'CH1', outputs: ['CH2'] } }))).toEqual(known());
});

it("keeps the input's unit beside counts a turn", async () => {
  const run = await analyse(table(['t (ms),u (V),counts'], plain), { columns: { countsPerTurn: 4 } });
  expect([pointOf(run), run.magnitudeUnit]).toEqual([known(Math.PI / 4), 'rad per V']);
});
