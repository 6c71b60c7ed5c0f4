import { describe, expect, it } from 'vitest';
import { ColumnsNeeded } from '../../../shared/reading/columns/column-roles';
import { analyse, codesOf, expectTruth, openFiles } from '../../support/analysis';
import { bytesOf, COUNTS_PER_RAD, trialRows } from '../../support/sweep';

const rows = trialRows(2.5);
const table = (head, spell, encoding) => bytesOf([...head, ...rows.map(spell)], '\r\n', encoding);
const comma = (number) => String(number).replace('.', ',');
const inCounts = { scale: COUNTS_PER_RAD };

describe('a table whose columns are evident', () => {
  it.each(
    Object.entries({
      'CSV in microseconds': table(['time_us,left,right,command'], (row) => row.join()),
      'TSV in milliseconds, columns moved': table(
        ['PWM\tTime (ms)\tPosition'],
        ([t, y, , u]) => `${u}\t${t / 1e3}\t${y}`,
      ),
      'semicolons and decimal commas': table(['t [s];u;y'], ([t, y, , u]) => `${comma(t / 1e6)};${u};${y};`),
      'quoted decimal commas': table(
        ['"time_s","input","output"'],
        ([t, y, , u]) => `"${comma(t / 1e6)}","${u}","${y}"`,
      ),
      'spaces and decimal commas': table(
        ['time_s input output'],
        ([t, y, , u]) => `${comma(t / 1e6)} ${u} ${y}`,
      ),
      'name:value fields': table([], ([t, y, , u]) => `micros:${t},cmd:${u},angle:${y}`),
      'name = value fields': table([], ([t, y, , u]) => `timeMs = ${t / 1e3} pwm = ${u} pos = ${y}`),
      'comments and a row of units': table(
        ['# rig 2', '', '%time,u,y', '%[ms],[-],[counts]'],
        ([t, y, , u]) => [t / 1e3, u, y].join(),
      ),
      'a title and exponents': table(['My motor', 't_s,u,y'], ([t, y, , u]) =>
        [(t / 1e6).toExponential(7), u, y].join(),
      ),
      'JSON lines': table([], ([t, y, , u]) => JSON.stringify({ t_us: t, u, y })),
      'values with units': table([], ([t, y, , u]) => `time: ${t / 1e3} ms, input: ${u} V, output: ${y}`),
      'labels and spaces': table([], ([t, y, , u]) => `micros ${t} u ${u} y ${y}`),
      tuples: table(['t_s,u,y'], ([t, y, , u]) => `[${t / 1e6}, ${u}, ${y}]`),
      'a sparse column of notes': table(['t_us,u,y,note'], ([t, y, , u]) =>
        [t, u, y, u % 3 ? '' : 'ok'].join(),
      ),

      'a Windows code page': table(['time (µs),input,output'], ([t, y, , u]) => [t, u, y].join(), 'latin1'),
    }),
  )('is read from %s, in its own units', async (_, bytes) => {
    const run = await analyse(bytes, {}, 'motor.csv');
    expectTruth(run, [2.5], inCounts);
    expect([run.name, codesOf(run)]).toEqual(['motor', []]);
  });

  it("gives four unnamed integer columns the course's layout and scale", async () => {
    expectTruth(await analyse(table([], (row) => row.join())), [2.5]);
  });

  it('follows a header inside the frame', async () => {
    const framed = table(['Data', 'time_us,pwm,left,right'], ([t, y, z, u]) => [t, u, y, z].join());
    expectTruth(await analyse(framed), [2.5], inCounts);
  });

  it('follows a second header that moves the columns', async () => {
    const second = bytesOf(['t_us,y,u', ...trialRows(6).map(([t, y, , u]) => [t, y, u].join())]);
    const first = table(['t_us,u,y'], ([t, y, , u]) => [t, u, y].join());
    expectTruth(await analyse(Buffer.concat([first, second])), [2.5, 6], inCounts);
  });

  it('joins a folder with one file a frequency into a run', async () => {
    const file = (hz) => bytesOf(['t_us,u,y', ...trialRows(hz).map(([t, y, , u]) => [t, u, y].join())]);
    const opened = await openFiles({
      'rig/b_10Hz.csv': file(10),
      'rig/c.csv': file(4),
      'rig/z_1.5Hz.csv': file(1.5),
    });
    expect(opened.map(({ run }) => run.name)).toEqual(['rig']);
    expectTruth(opened[0].run, [1.5, 4, 10], inCounts);
  });
});

describe('a table whose columns are not evident', () => {
  const ticks = table(['n,volts,a,b,label'], ([t, y, z, u]) => [t / 125, u, y, z, 'ok'].join());
  const columns = { time: '1', input: 'volts', outputs: ['A', '4'], timeUnit: '8kHz' };

  it('is refused with the flags to add and a preview', async () => {
    const error = await analyse(ticks).catch((caught) => caught);
    expect(error).toBeInstanceOf(ColumnsNeeded);
    expect(error.message).toMatch(/--time COL --input COL --output COL\[,COL\] --time-unit .*n, volts, a, b/);
    expect(error.question.preview[0].slice(1, 4)).toEqual([rows[0][3], rows[0][1], rows[0][2]]);
  });

  it('is read with those flags, or with a remembered answer', async () => {
    expectTruth(await analyse(ticks, { columns }), [2.5], inCounts);
    expectTruth(await analyse(ticks, { columns: { ...columns, countsPerTurn: 1560 } }), [2.5]);
    expectTruth(await analyse(ticks, { remembered: { 'n|volts|a|b': { ...columns, scale: 2 } } }), [2.5], {
      scale: 2 * COUNTS_PER_RAD,
    });
  });

  it.each([
    ['a time with no unit', table(['time,u,y'], ([t, y, , u]) => [t, u, y].join()), /Add --time-unit/],
    [
      'four integer columns in milliseconds',
      table([], ([t, ...rest]) => [Math.round(t / 1e3), ...rest].join()),
      /not evident/,
    ],
    [
      'commas that may be decimal or group digits',
      table(['t_us\tu\ty'], ([t, y, , u]) => `${t}\t${u}\t${(y + 5000).toLocaleString('en')}`),
      /thousands.*Save/,
    ],
    [
      'points that may be decimal or group milliseconds',
      table(['t_ms;u;y'], ([t, y, , u]) => `${Math.round(t / 1e3).toLocaleString('de')};${u};${y}`),
      /thousands.*Save/,
    ],
    [
      'a time that does not rise',
      table(['t_us,u,y'], ([, y, , u]) => [7, u, y].join()),
      /time column does not rise/,
    ],
    [
      'a framed log in milliseconds',
      table(['Data'], ([t, ...rest]) => [Math.round(t / 1e3), ...rest].join(' ')),
      /Add --time-unit/,
    ],
    [
      'six columns of samples shaped like an fff table',
      table([], ([t, y, , u]) => [t / 1e6, u + 200.5, y, 1, 1, 8].join()),
      /not evident/,
    ],
    [
      'numbers with a currency',
      table(['t_us,u,y'], ([t, y, , u]) => `${t},${u},€${y}`),
      /Column 3 does not begin with plain/,
    ],
    ['two columns', table(['t_us,u'], ([t, , , u]) => [t, u].join()), /no column of numbers for an output/],
  ])('is not guessed at: %s', async (_, bytes, message) => {
    await expect(analyse(bytes)).rejects.toThrow(message);
  });

  it('names a column that is not there', async () => {
    await expect(analyse(ticks, { columns: { ...columns, input: 'pwm' } })).rejects.toThrow(
      /no single column "pwm"/,
    );
  });
});
