import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ArrivalLog, arrivalS } from '../../../shared/scope/arrivals';
import { holdsReadings } from '../../../shared/scope/sniff';
import { sweepBytes } from '../../support/sweep';
import { lines, seen } from './support';

const steps = ({ timesS }) => [...new Set(timesS.slice(1).map((s, k) => Number((s - timesS[k]).toFixed(6))))];
const atMidnight = (k) => new Date(250 * (k - 6)).toISOString().slice(11, 23);
const live = (stepS) => ({ lineS: (k) => k * stepS });

describe('channels', () => {
  it.each([
    ['12,34,56', { 'column 1': 12, 'column 2': 34, 'column 3': 56 }],
    ['-7.5', { 'column 1': -7.5 }],
    ['1, 2', { 'column 1': 1, 'column 2': 2 }],
    ['1.5\t2', { 'column 1': 1.5, 'column 2': 2 }],
    ['speed:3', { speed: 3 }],
    ['Left speed: 3, Right speed: 4', { 'Left speed': 3, 'Right speed': 4 }],
    ['a:1 2 c:3', { a: 1, 'column 2': 2, c: 3 }],
    ['t:23.5,h:40', { t: 23.5, h: 40 }],
    ['x:1,x:2', { x: 1, x_2: 2 }],
    ['>speed:9§rpm', { 'speed (rpm)': 9 }],
    ['>a:1,b:2', { a: 1, b: 2 }],
  ])('of %s', async (line, wanted) => {
    const { of } = await seen(`Hello there.\r\n${lines(30, () => line)}`);
    expect(Object.entries(of).map(([name, { values }]) => [name, values])).toEqual(
      Object.entries(wanted).map(([name, value]) => [name, Array(30).fill(value)]),
    );
  });

  it('keep their header through messages, a torn line, NaN and a column that comes and goes', async () => {
    const rows = (from, more = '') => lines(20, (k) => `${10 * (from + k)},${k === 3 ? 'nan' : k},5${more}`);
    const text = `time_ms,a,b\r\n4,5\r\n${rows(0)}hot, slow, down\r\nGain: 3\r\n${rows(20)}${rows(40, ',9')}${rows(60)}`;
    const { names, of, leftOut } = await seen(text);
    expect(names).toEqual(['a', 'b', 'column 4']);
    expect(leftOut).toBe(1);
    expect(steps(of.b)).toEqual([0.01]);
    expect(of.a.values.filter(Number.isNaN)).toHaveLength(4);
    expect(of['column 4'].timesS[0]).toBeCloseTo(0.4, 9);
  });

  it("of the course's log are named, and lack its warm-up rows", async () => {
    const { names, timings, of } = await seen(sweepBytes([2, 3], { seconds: 1 }));
    expect(names).toEqual(['left', 'right', 'command']);
    expect(timings).toEqual([{ kind: 'device', column: 'column 1', unit: 'us', assumed: false }]);
    expect(of.command.values).toHaveLength(1000);
  });
});

describe('time', () => {
  it('is of arrival, by a stated rate, or a count of rows, where there is no clock', async () => {
    const text = lines(600, (k) => (k % 2 ? `b:${k}` : `a:${k}`));
    expect(steps((await seen(text, live(0.01))).of.b)).toEqual([0.02]);
    expect(steps((await seen(text, { choice: { rateHz: 250 } })).of.b)).toEqual([0.004]);
    expect((await seen(text)).timings).toEqual([{ kind: 'rows' }]);
  });

  it('is an unnamed column that keeps pace with arrival, and never a mere ramp', async () => {
    const timing = async (step, options) =>
      (
        await seen(
          lines(900, (k) => `${step * k},1`),
          options,
        )
      ).timings;
    expect(await timing(20, live(0.02))).toMatchObject([{ unit: 'ms', assumed: false }]);
    expect(await timing(20_000, live(0.02))).toMatchObject([{ unit: 'us', assumed: false }]);
    expect(await timing(3, live(0.02))).toEqual([{ kind: 'arrival' }]);
    expect(await timing(20)).toMatchObject([{ unit: 'ms', assumed: true }]);
    expect(await timing(1)).toEqual([{ kind: 'rows' }]);
  });

  it.each([
    ['a rate above the table', `Sample rate: 4 Hz\r\nv,w\r\n${lines(12, (k) => `${k},1`)}`, 'rate'],
    ['a time of day', `when,v\r\n${lines(12, (k) => `${atMidnight(k)},${k}`)}`, 'device'],
    ["a monitor's stamp", lines(12, (k) => `${atMidnight(k + 6)} -> v:${k}`), 'arrival'],
  ])('in a file may be %s', async (_, text, kind) => {
    const { of, timings } = await seen(text);
    expect([timings[0].kind, steps(of.v)]).toEqual([kind, [0.25]]);
  });

  it.each([2 ** 16, 2 ** 32])('goes on through a wrap at %d', async (size) => {
    const { of, resetsS } = await seen(
      lines(900, (k) => `micros:${(size - 40_000 + 100 * k) % size},v:${k}`),
    );
    expect([steps(of.v), resetsS]).toEqual([[0.0001], []]);
  });

  it('goes on through a reset, and leaves out a row whose time is damaged, wherever they fall', async () => {
    const property = fc.asyncProperty(
      fc.integer({ min: 300, max: 420 }),
      fc.constantFrom(7, 9e8),
      async (at, bad) => {
        const rows = (damaged) => lines(500, (k) => `${k === damaged ? bad : 50_000 + 10 * k},${k}`);
        const { of, resetsS, leftOut } = await seen(`ms,v\r\n${rows(at)}${rows(-1)}`);
        expect([of.v.values.length, leftOut, steps(of.v)]).toEqual([999, 1, [0.01, 0.02]]);
        expect(resetsS.map((s) => s.toFixed(6))).toEqual(['55.000000']);
      },
    );
    await fc.assert(property, {
      seed: 1,
      numRuns: 20,
      examples: Array.from({ length: 8 }, (_, k) => [376 + k, 9e8]),
    });
  });

  it("is each Teleplot variable's own, also when they come in batches", async () => {
    const batch = (name, k) => `>${name}:${[0, 1, 2, 3].map((i) => `${40 * k + 10 * i}:${i}`).join(';')}`;
    const { of, resetsS } = await seen(lines(400, (k) => batch(k % 2 ? 'b' : 'a', k >> 1)));
    expect([steps(of.a), resetsS, of.b.timesS]).toEqual([[0.01], [], of.a.timesS]);
  });

  it('follows another sketch, and says that it is mixed', async () => {
    const text = `${lines(200, (k) => `${10 * k},1`)}Booting\r\n${lines(200, (k) => `${k % 7},2,3`)}`;
    const { timings, of, resetsS } = await seen(text, live(0.01));
    expect([timings.map(({ kind }) => kind), resetsS]).toEqual([['arrival', 'device'], []]);
    expect(steps(of['column 2'])).toEqual([0.01, 0.02]);
  });

  it('of arrival is kept in bounded memory, with its pauses', () => {
    const log = new ArrivalLog(512);
    const timeOf = (k) => 0.01 * k + (k >= 700 ? 5 : 0);
    for (let k = 0; k < 20_000; k++) log.note(10 * k, 10 * k + 10, timeOf(k));
    const marks = log.read(0, 200_000, 0);
    expect(marks.length).toBeLessThanOrEqual(1024);
    for (const k of [5, 699, 700, 9000, 19_999])
      expect(Math.abs(arrivalS(marks, 10 * k + 10) - timeOf(k))).toBeLessThan(0.04);
  });
});

it('reads any mix of lines alike, however the bytes are cut and whatever is read again', async () => {
  const line = fc.oneof(
    fc.array(fc.integer({ min: -99, max: 99_999 }), { minLength: 1, maxLength: 4 }).map(String),
    fc
      .tuple(fc.constantFrom('>a:', '>b:5:', 'ms:', 'x:1,y:', 'nan,'), fc.nat(9999))
      .map((parts) => parts.join('')),
    fc.constantFrom('Data', 'time,u,y', 'Current voltage 8.1 900', ''),
    fc.string({ unit: 'binary', maxLength: 12 }),
  );
  const bounds = { pages: 3, totals: 1e6, samples: 0 };
  const property = fc.asyncProperty(
    fc.array(line, { minLength: 600, maxLength: 2000 }),
    fc.integer({ min: 20, max: 999 }),
    async (all, chunk) => {
      const text = all.join('\r\n');
      const [whole, cut] = [await seen(text), await seen(text, { chunk, bounds })];
      expect(cut.of).toEqual(whole.of);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 8, endOnFailure: true });
});

it('tells readings from a sweep, a banner and settings', () => {
  const holds = (text) => holdsReadings(Buffer.from(text));
  expect(['12,34,56', 'a:1', '>a:1'].map((line) => holds(lines(5, () => line)))).toEqual([true, true, true]);
  expect(holds('Kp: 1\r\nKi: 2\r\nKd: 3\r\nRate: 4\r\nReady\r\n')).toBe(false);
  expect(holds(sweepBytes([2], { seconds: 1 }).subarray(0, 2000))).toBe(false);
});
