import { describe, expect, it } from 'vitest';
import { magnitudeAxis, PLAIN_UNITS } from '../../../shared/plots/bode-axes';
import { ColumnsNeeded } from '../../../shared/reading/columns/column-roles';
import { reloadTrial } from '../../../shared/reading/pipeline/reload';
import { runDirectoryFiles } from '../../../shared/writing/exports';
import { analyse, codesOf, expectTruth, openFiles, warningsOf } from '../../support/analysis';
import { bytesOf, sweepLines } from '../../support/sweep';
import { clock, german, ROWS, table } from '../../support/tables';

/** The rows are a sinusoid of 2 Hz, whose output has half its size and lags 40 degrees. */
function expectPoint({ trials }, ratio = 0.5, rows = ROWS) {
  expect(trials).toHaveLength(1);
  const [{ frequencyHz, points, outputs }] = trials;
  expect(frequencyHz).toBeCloseTo(2, 2);
  expect(outputs[0].magnitude / ratio).toBeCloseTo(1, 2);
  expect([outputs[0].phaseLagDeg, points]).toEqual([expect.closeTo(40, 0), rows]);
}

const plain = ({ ms, u, y }) => `${ms},${u},${y}`;
const inSeconds = ({ s, u, y }) => `${s},${u},${y}`;
const timed = (time) => table(['time,pwm,speed'], (row) => `${time(row)},${row.u},${row.y}`);
const channels = { input: 'CH1', outputs: ['CH2'] };
const unpadded = (ms) => clock(ms).replace(/\b0+(?=\d)/g, '');
const MIDNIGHT_MS = 86_397_000;

/** Each has its text, and may have the user's word, another ratio and the codes of its notes. */
const KINDS = {
  'Voltage and Speed': [
    table(['Time (s),Voltage (V),Speed (steps/s)'], inSeconds),
    { codes: ['assumed-columns'] },
  ],
  't, u and y': [table(['t,u,y'], inSeconds), { codes: ['assumed-time-unit'] }],
  'a pandas index': [table([',time_ms,pwm,speed'], (row) => `${row.i},${plain(row)}`)],
  "R's row names": [table(['"time_ms" "pwm" "speed"'], ({ i, ms, u, y }) => `"${i + 1}" ${ms} ${u} ${y}`)],
  'a target and a battery beside': [
    table(['millis,setpoint,rpm,motor_pwm,battery_V'], ({ ms, u, y }) => `${ms},9,${y},${u},7.9`),
  ],
  'a note on one row only': [
    table(['time_ms,pwm,speed,note'], (row) => plain(row) + (row.i === 9 ? ',oiled' : '')),
  ],
  'a tag on every row': [table(['tag,time_ms,pwm,speed'], (row) => `DATA,${plain(row)}`)],
  'mV against V': [
    table(['Time,Channel A,Channel B', '(ms),(V),(mV)', ''], ({ ms, u, y }) => `${ms},${u},${1000 * y}`),
    { columns: { input: '2', outputs: ['3'] } },
  ],
  'radians against degrees': [
    table(['t [ms];command [°];angle [rad]'], ({ ms, u, y }) => `${ms};${u};${(y * Math.PI) / 180}`),
  ],
  'units in names': [table(['time_ms,vin_mV,vout_V'], ({ ms, u, y }) => `${ms},${u},${y / 1000}`)],
  'units between spaces': [table(['t u y', '(ms) (V) (mV)'], ({ ms, u, y }) => `${ms} ${u} ${1000 * y}`)],
  'numbered channels': [table(['x-axis,1,2', 'second,Volt,Volt'], inSeconds), { columns: { input: '2' } }],
  'settings that look like rows': [
    table(
      [
        'Record Length,Analog:600',
        'Vertical Scale,0.5,0.5',
        'Vertical Offset,0,0',
        'Source,CH1,CH2',
        'Second,Volt,Volt',
      ],
      inSeconds,
    ),
    { columns: channels },
  ],
  'a start and increment': [
    table(
      ['X,CH1,CH2,Start,Increment,', 'Sequence,Volt,Volt,-3.0e+00,1.0e-02'],
      ({ i, u, y }) => `${i},${u},${y},`,
    ),
    { columns: channels },
  ],
  'a stated rate': [table(['# Sample rate: 0.1 kHz', 'pwm,speed'], ({ u, y }) => `${u},${y}`)],
  'a stated interval': [table(['Sample Interval (ms),10', 'pwm,speed'], ({ u, y }) => `${u},${y}`)],
  'a rate and a legend': [table(['pwm speed'], ({ u, y }) => `${u} ${y}`), { columns: { rateHz: 100 } }],
  'a rate and bare numbers': [
    table([], ({ u, y }) => `${u}\t${y}`),
    { columns: { rateHz: 100, input: '1' } },
  ],
  'a rate and labels in any order': [
    table(['Kp=2 Ki=3'], ({ i, u, y }) => (i % 7 === 3 ? `speed:${y},pwm:${u}` : `pwm:${u},speed:${y}`)),
    { columns: { rateHz: 100 } },
  ],
  'labels with units': [table([], ({ ms, u, y }) => `t=${ms}ms in=${u}V out=${1000 * y}mV`)],
  'ISO dates over midnight': [
    timed(({ ms }) => new Date(Date.UTC(2026, 1, 28) + MIDNIGHT_MS + ms).toISOString()),
  ],
  'dates in either order over midnight': [
    timed(({ ms }) => `0${ms < 3000 ? 3 : 4}/05/2026 ${clock(MIDNIGHT_MS + ms)}`),
  ],
  'a clock of twelve hours': [
    timed(({ ms }) => (ms < 3000 ? `${clock(43_197_000 + ms)} AM` : `${clock(43_197_000 + ms)} PM`)),
  ],
  'a date and a time apart, with tabs': [
    table(['Date\tTime\tpwm\tspeed'], ({ ms, u, y }) => `05.03.2026\t${clock(ms)}\t${u}\t${y}`),
  ],
  'a time of day with decimal commas': [
    table(['Zeit;u;y'], ({ ms, u, y }) => `${clock(ms)};${u};${y}`.replaceAll('.', ',')),
  ],
  "a spreadsheet's minutes and tenths": [
    timed(({ ms }) => clock(3_597_000 + ms).slice(3, 10)),
    { codes: ['coarse-clock'] },
  ],
  "a spreadsheet's serial days": [timed(({ ms }) => 46_086.4 + ms / 864e5), { codes: ['assumed-time-unit'] }],
  "a spreadsheet's share of a day": [timed(({ ms }) => 0.4 + ms / 864e5), { codes: ['assumed-time-unit'] }],
  'Unix time in milliseconds': [timed(({ ms }) => 1_772_704_800_000 + ms), { codes: ['assumed-time-unit'] }],
  'a wall clock beside a device clock': [
    table(
      ['RX Date/Time,time,pwm,speed'],
      (row) => `2026-03-05 ${clock(50 * Math.floor(row.ms / 50))},${plain(row)}`,
    ),
    { codes: ['assumed-time-unit'] },
  ],
  'unpadded stamps': [
    table(['0:0:0.0 -> time_ms,pwm,speed'], (row) => `${unpadded(row.ms)} -> ${plain(row)}`),
  ],
  'only unpadded stamps': [
    table([], ({ ms, u, y }) => `${unpadded(ms)} -> pwm:${u} speed:${y}`),
    { codes: ['coarse-clock'] },
  ],
  'only stamps, in bursts': [
    table([], ({ ms, u, y }) => `${clock(33 * Math.ceil(ms / 33))} -> pwm:${u} speed:${y}`),
    { codes: ['coarse-clock'] },
  ],
  "a computer's times, in bursts": [
    timed(({ i }) => `10:00:${(10 + 0.05 * Math.floor(i / 5) + 1e-4 * (i % 5)).toFixed(6)}`),
    { codes: ['coarse-clock'] },
  ],
  'whole seconds': [
    table(['time_s,pwm,speed'], ({ s, u, y }) => `${Math.floor(s + 0.375)},${u},${y}`),
    { codes: ['coarse-clock'] },
  ],
  'degrees that wrap': [
    table(['time_ms,pwm,angle'], ({ ms, u, y }) => `${ms},${u},${((y + 350) % 360).toFixed(2)}`),
    { codes: ['counter-wrap'] },
  ],
  'radians that wrap at pi': [
    table(
      ['time_ms,pwm,y'],
      ({ ms, u, y }) => `${ms},${u},${Math.atan2(Math.sin(y / 10), Math.cos(y / 10)).toFixed(4)}`,
    ),
    { ratio: 0.05, codes: ['counter-wrap'] },
  ],
  'counts that wrap at 4000, close to 4096': [
    table(['time_ms,pwm,position'], ({ ms, u, y }) => `${ms},${u},${(Math.round(20 * y) + 4100) % 4000}`),
    { ratio: 10, codes: ['counter-wrap'] },
  ],
  'a stated wrap': [
    table(['time_ms,pwm,y'], ({ ms, u, y }) => `${ms},${u},${((y + 700) % 700).toFixed(2)}`),
    { columns: { wrap: 700 }, codes: ['counter-wrap'] },
  ],
  'thousands beside decimal commas': [
    table(['time_ms;pwm;position'], ({ ms, u, y }) => [ms, u, Math.round(70 * y)].map(german).join(';')),
    { ratio: 35 },
  ],
  'thousands in quotes': [
    table(
      ['time_ms,pwm,position'],
      ({ ms, u, y }) => `"${ms.toLocaleString('en')}",${u},"${(70 * y).toLocaleString('en')}"`,
    ),
    { ratio: 35 },
  ],
  'thousands and no decimals': [
    table(['time_ms\tpwm\tposition'], ({ ms, u, y }) =>
      [ms, Math.round(9 * u), Math.round(90 * y)].map(german).join('\t'),
    ),
    { ratio: 5 },
  ],
  'thousands with spaces': [
    table(['time_ms;pwm;y'], ({ ms, u, y }) => [ms, u, 70 * y].map((n) => n.toLocaleString('fr')).join(';')),
    { ratio: 35 },
  ],
  'negatives in brackets, under full-width ones': [
    table(['t（ms）,u（V）,y（mV）'], ({ ms, u, y }) =>
      `${ms},${u},${Math.round(1000 * y)}`.replace(/-([\d.]+)/g, '($1)'),
    ),
  ],
  'whole lines in one cell': [table(['"time_ms,pwm,speed";;'], (row) => `"${plain(row)}";;`)],
  'NUL padding': [
    `${table(['time_ms,pwm,speed'], ({ ms, u, y }) => `${ms}\0\0,${u},${y}\0\0\0`)}${'\0'.repeat(99_999)}`,
  ],
};

describe.each(Object.entries(KINDS))('a table with %s', (_, [text, { columns, ratio, codes = [] } = {}]) => {
  it('gives the known point, as does its folder of trials with no flags', async () => {
    const [opened] = await openFiles({ 'a.csv': text }, { columns });
    expectPoint(opened.run, ratio);
    expect(codesOf(opened.run)).toEqual(codes);
    const files = {};
    for await (const { path, bytes } of runDirectoryFiles(opened, 'a')) files[path] = bytes;
    const [{ run }] = await openFiles(files);
    expectPoint(run, ratio);
    expect([run.outputNames, run.magnitudeUnit]).toEqual([opened.run.outputNames, opened.run.magnitudeUnit]);
    if (columns && !columns.wrap) await expect(analyse(text)).rejects.toThrow(ColumnsNeeded);
  });
});

it('gives units to the run and to the axis', async () => {
  const run = await analyse(KINDS['Voltage and Speed'][0]);
  expect(run).toMatchObject({ magnitudeUnit: 'steps/s per V', inputUnit: 'V', outputUnits: ['steps/s'] });
  expect(JSON.stringify(magnitudeAxis({}, PLAIN_UNITS, [run.magnitudeUnit]))).toContain('(steps/s per V)');
});

it("reads the course's log after a spreadsheet has saved it", async () => {
  const cells = sweepLines([2, 5]).map((line) => line.split(' '));
  const run = await analyse(bytesOf(cells.map((row) => [...row, ...Array(14).fill('')].slice(0, 14).join())));
  expectTruth(run, [2, 5]);
  expect([run.trials[1].voltage, codesOf(run)]).toEqual([8, []]);
});

it.each([
  ['a stated rate', table(['Sample rate: 500 Hz', 'time_ms,pwm,speed'], plain), {}, /500 rows.*100 rows/],
  ['a row of units', table(['time_ms,pwm,speed', 's,-,rpm'], plain), {}, /has s in the row of units/],
  ['a given rate', table(['time_s,pwm,speed'], plain), { rateHz: 100 }, /time_s gives 0.1 rows/],
  [
    'the number of names',
    table(['time,pwm,speed'], (row) => `${plain(row)},7`),
    { time: '1', timeUnit: 'ms', input: '2', outputs: ['3'] },
    /names 3 columns.*have 4/,
  ],
])('reports a conflict with %s', async (_, text, columns, message) => {
  const run = await analyse(text, { columns });
  expectPoint(run);
  expect(run.warnings).toEqual([{ code: 'header-conflict', message: expect.stringMatching(message) }]);
});

it.each([
  [
    "a controller's own names",
    table(['time_ms,Setpoint,Input,Output'], ({ ms, u, y }) => `${ms},1,${y},${u}`),
  ],
  ["a rate that is not the rows'", table(['PWM rate: 490 Hz', 'pwm,speed'], ({ u, y }) => `${u},${y}`)],
  ['two channels', table(['time_ms,CH1,CH2'], plain)],
  [
    'a name too few',
    table(['time,pwm,speed'], ({ ms, u, y }) => [1000 * ms, y, y, u].map(Math.round).join()),
  ],
])('asks about %s', async (_, text) => {
  await expect(analyse(text)).rejects.toThrow(ColumnsNeeded);
});

it('keeps time across damaged rows that it counts, and reports them', async () => {
  const text = table(['pwm,speed'], ({ i, u, y }) => ([0, 200].includes(i) ? `${u},1x${y}` : `${u},${y}`));
  const run = await analyse(text, { columns: { rateHz: 100 } });
  expectPoint(run, 0.5, ROWS - 2);
  expect(
    warningsOf(run)
      .find(({ code }) => code === 'damaged-rows')
      .lines.flat(),
  ).toEqual([2, 2, 202, 202]);
});

it('opens a folder of steps as one run, each with its input', async () => {
  const rise = (size) => (row) => (size * (1 - Math.exp(-row.s))).toFixed(3);
  const step = (size) => table(['time_ms,pwm,speed'], (row) => `${row.ms},${size},${rise(size)(row)}`);
  const inputsOf = async ([{ run, sources }, ...others]) => {
    expect(others).toEqual([]);
    const rows = await Promise.all(run.trials.map(({ name }) => reloadTrial(sources.get(name), ROWS)));
    return rows.map(({ recording }) => [...new Set(recording.input)]);
  };
  expect(await inputsOf(await openFiles({ 'rig/a.csv': step(3), 'rig/b.csv': step(6) }))).toEqual([[3], [6]]);
  const columns = { rateHz: 100, step: -6 };
  expect(await inputsOf(await openFiles({ 'a.txt': table([], rise(-6)) }, { columns }))).toEqual([[-6]]);
});

it('takes the column that steps for the input, unless the other moved first', async () => {
  const heated = (startS) =>
    table(
      ['time (s),oven,heater'],
      ({ s }) => `${s},${(1 - Math.exp(Math.min(0, startS - s))).toFixed(4)},${s < 2 ? 0 : 50}`,
    );
  const run = await analyse(heated(2));
  expect([run.outputNames, codesOf(run)]).toEqual([['oven'], expect.arrayContaining(['assumed-columns'])]);
  await expect(analyse(heated(0))).rejects.toThrow(ColumnsNeeded);
});
