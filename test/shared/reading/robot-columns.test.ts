import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../../shared/maths/random';
import { ColumnsNeeded } from '../../../shared/reading/columns/column-roles';
import { analyse, codesOf, expectTruth } from '../../support/analysis';
import { bytesOf, COUNTS_PER_RAD, framed, trialRows, WHEELS } from '../../support/sweep';

/** `spell` gets a row, and each wheel's speed in counts a second over the last `lookBack` rows. */
function respelled(hz, spell, { lookBack = 1, ...options } = {}) {
  const rows = trialRows(hz, options);
  return rows.map((row, i) => {
    const speeds = [1, 2].map((k) => (500 * (row[k] - rows[Math.max(0, i - lookBack)][k])) / lookBack);
    return spell(row, speeds, i);
  });
}
const log = (frequencies, spell, options) =>
  bytesOf(frequencies.flatMap((hz, k) => framed(hz, respelled(hz, spell, { startUs: 1e7 * k, ...options }))));
const bare = (spell, options) => bytesOf(respelled(3, spell, options).map((row) => row.join(' ')));
const six = ([t, left, right, u], speeds) => [t, left, speeds[0], u, right, speeds[1]];

describe('six columns with speeds', () => {
  it.each([
    ['framed', log([1, 4, 9], six), [1, 4, 9]],
    ['with smoothed speeds', log([9, 1], six, { lookBack: 10 }), [9, 1]],
    ['with speeds in decimals', bare((row, speeds) => six(row, [speeds[0] / 248, speeds[1] / 248])), [3]],
    ['with no markers', bare(six), [3]],
  ])('give both wheels in counts, %s', async (_, bytes, frequencies) => {
    const run = await analyse(bytes, { countsPerTurn: 1560 });
    expectTruth(run, frequencies, { scale: COUNTS_PER_RAD });
    expect([run.outputNames, run.magnitudeUnit, codesOf(run)]).toEqual([
      ['left', 'right'],
      'counts per command unit',
      ['assumed-columns'],
    ]);
  });

  it('give radians once the counts a turn are given', async () => {
    expectTruth(await analyse(log([2], six), { columns: { countsPerTurn: 1560 } }), [2]);
  });

  it('are read alike in trials where the wheels hardly move, or stand still', async () => {
    const still = log([5], ([t, , , u]) => [t, 7, 0, u, -3, 0]);
    const run = await analyse(Buffer.concat([still, log([40, 2], six)]));
    expect([run.trials.length, run.magnitudeUnit]).toEqual([3, 'counts per command unit']);
    expectTruth({ trials: run.trials.slice(2) }, [2], { scale: COUNTS_PER_RAD });
  });
});

describe("the first robot's rows open with no question", () => {
  it.each([
    ['two speeds at the end', (row, speeds) => [...row, ...speeds]],
    ['two constants at the end', (row) => [...row, 952, 0]],
    ['nine columns', (row, speeds) => [...row, ...speeds, 20064, -8, 1161]],
  ])('with %s', async (_, spell) => {
    const run = await analyse(log([1, 6], spell));
    expectTruth(run, [1, 6]);
    expect(codesOf(run)).toEqual([]);
  });

  it.each([
    ['a dead wheel', { wheels: [WHEELS[0], { ...WHEELS[1], gain: 0 }] }],
    ['very unlike wheels', { wheels: [WHEELS[0], { gain: 0.4, tau: 0.03, delay: 0 }] }],
    ['a command printed before it is limited', { amplitude: 400 }],
  ])('with %s', async (_, options) => {
    const { trials } = await analyse(log([1, 6], (row) => row, options));
    expectTruth({ trials: trials.map((own) => ({ ...own, outputs: own.outputs.slice(0, 1) })) }, [1, 6]);
  });

  it("whatever was answered for another table's four columns", async () => {
    const remembered = { '4 unnamed columns': { input: '2', outputs: ['3'] } };
    expectTruth(
      await analyse(
        bare((row) => row),
        { remembered },
      ),
      [3],
    );
  });
});

describe('rows whose numbers contradict the layout', () => {
  const random = seededRandom(1);
  const noise = () => Math.round(200 * (random() - 0.5));
  const commandFirst = ([t, left, right, u]) => [t, u, left, right];
  const cases = [
    ['the command second', commandFirst, /column 2 looks more like the command/],
    [
      'a count and its speed',
      ([t, y, , u], [speed]) => [t, y, speed, u],
      /column 3 is the speed of column 2/,
    ],
    ['a target', ([t, y, , u], _, i) => [t, i < 200 ? 0 : 780, y, u], /column 2 leaps/],
    ['the wheels apart', ([t, y, z, u]) => [t, y, noise(), u, z, noise()], /not the speeds.*--output 2,5/],
  ];
  it.each(cases)('are asked about, with or without markers: %s', async (_, spell, message) => {
    for (const bytes of [log([3, 12], spell), bare(spell)]) {
      const error = await analyse(bytes).catch((caught) => caught);
      expect(error).toBeInstanceOf(ColumnsNeeded);
      expect(error.message).toMatch(message);
      expect(error.message).toContain('--input COL --output COL');
    }
  });

  it.each([
    ['three noisy sensors', ([t]) => [t, noise(), noise(), noise()]],
    ['a fourth column that is no command', ([t, y, z, u]) => [t, y, z, 600 + u]],
  ])('are asked about without markers: %s', async (_, spell) => {
    await expect(analyse(bare(spell))).rejects.toThrow(ColumnsNeeded);
  });

  it('are told from the true order at every frequency', async () => {
    for (let hz = 0.6; hz < 40; hz *= 1.2) {
      await expect(analyse(log([hz], commandFirst))).rejects.toThrow(ColumnsNeeded);
      expect(codesOf(await analyse(log([hz], (row) => row)))).not.toContain('assumed-columns');
    }
  });

  it("keep their own units once answered, as nothing says that they are the robot's", async () => {
    const run = await analyse(bare(commandFirst), { columns: { input: '2', outputs: ['3', '4'] } });
    expectTruth(run, [3], { scale: COUNTS_PER_RAD });
  });
});
