import { describe, expect, it } from 'vitest';
import { withoutTrials } from '../../../shared/common/run';
import { allTableFiles, runDirectoryFiles } from '../../../shared/writing/exports';
import { analyse, openFiles } from '../../support/analysis';
import { bodeterm, json, numbersIn, octave, printed } from '../../support/cli';
import { scratch } from '../../support/scratch';
import { bytesOf, sweepLines } from '../../support/sweep';

/** The value with each number loosened to the eight digits that are written. */
function nearly(value) {
  if (typeof value === 'number') return expect.closeTo(value, 6 - Math.log10(Math.abs(value) || 1));
  if (Array.isArray(value)) return value.map(nearly);
  return value && typeof value === 'object'
    ? Object.fromEntries(Object.entries(value).map(([key, own]) => [key, nearly(own)]))
    : value;
}

const brief = (warnings) => warnings.map(({ code, message }) => ({ code, message }));
function essence({
  simulated,
  magnitudeUnit,
  outputNames,
  inputUnit,
  outputUnits,
  countsPerTurn,
  warnings,
  trials,
}) {
  return {
    facts: [simulated, magnitudeUnit, outputNames, inputUnit, outputUnits, countsPerTurn, brief(warnings)],
    trials: trials.map((own) => [
      own.name,
      own.frequencyHz,
      own.voltage,
      own.flagged,
      brief(own.warnings),
      own.outputs,
      own.curves,
    ]),
  };
}

const NAMES = ['=spéed, "a" (x)', 'b'];
const point = (k, frequencyHz) => ({
  magnitude: 3 / (k + frequencyHz),
  phaseLagDeg: 1.4 * frequencyHz,
  magnitudeSigma: 0.01,
  phaseSigmaDeg: 0.2,
});
const doubt = { code: 'unsteady', message: 'It wavers; by 5%, "they" say.' };
const trial = (name, frequencyHz, warnings = []) => ({
  name,
  frequencyHz,
  voltage: 7.9,
  flagged: warnings.length > 0,
  warnings,
  outputs: frequencyHz ? NAMES.map((output, k) => ({ name: output, ...point(k, frequencyHz) })) : [],
});
const curvePoint = (k, frequencyHz) => ({ frequencyHz, ...point(k, frequencyHz), coherence: 0.97 });
const RUN = {
  name: 'run33',
  simulated: true,
  method: 'fit',
  reading: '',
  magnitudeUnit: 'rad/s per V',
  outputNames: NAMES,
  inputUnit: 'V',
  outputUnits: ['rad/s', null],
  countsPerTurn: 1560,
  warnings: [{ code: 'no-markers', message: 'No markers.' }],
  trials: [trial('f04x0', 4), trial('f01x0', 1.000123456789, [doubt]), trial('f04x0_2', 4, [doubt])],
};
const CHIRP = {
  ...trial('f000', null, [doubt]),
  curves: NAMES.map((name, k) => ({
    name,
    points: [1, 3].map((hz) => curvePoint(k, hz)),
    unsoundPoints: [curvePoint(k, 2)],
  })),
};
const filesOf = (run, unit = 'deg') =>
  Object.fromEntries(allTableFiles(run, unit).map(({ path, bytes }) => [path, bytes]));

describe.each(['deg', 'rad'])('with lags in %s', (unit) => {
  const files = filesOf({ ...RUN, trials: [...RUN.trials, CHIRP] }, unit);

  it.each(['fff33.txt', 'fff33.mat', 'fff33.csv'])('%s reads back the same, under any name', async (name) => {
    expect(essence(await analyse(files[name], {}, `renamed${name.slice(-4)}`))).toEqual(nearly(essence(RUN)));
  });

  it('curves read back the same', async () => {
    const run = await analyse(files['run33-curves.csv'], {}, 'run33-curves.csv');
    expect(essence(run)).toEqual(nearly(essence({ ...RUN, trials: [CHIRP] })));
  });
});

it('Octave loads the numbers alone, and what it saves of them still opens', () => {
  const folder = scratch(filesOf(RUN));
  const code = `load fff33.txt; a = fff33; load fff33.mat; a = [a; fff33]; ${printed('a')} save -v7 again.mat fff33 fff33_notes`;
  expect(numbersIn(octave(code, folder)).map((row) => row[2])).toEqual(
    nearly([5.6, 1.4001728, 5.6, 5.6, 1.4001728, 5.6]),
  );
  expect(essence(json(['analyze', 'again.mat'], folder).runs[0])).toEqual(nearly(essence(RUN)));
});

it('small lags in a bare table are degrees if its ratios are level', async () => {
  const rows = [1, 2, 4, 8].map(
    (hz) => `${hz} ${Math.cos(Math.atan(hz / 41))} ${(Math.atan(hz / 41) * 180) / Math.PI} 8`,
  );
  const run = await analyse(rows.join('\n'), {}, 'fff1.txt');
  expect([run.trials[0].outputs[0].phaseLagDeg, run.warnings[0].code]).toEqual([
    expect.closeTo(1.4, 1),
    'assumed-columns',
  ]);
});

describe('an export folder', () => {
  async function exported(name, options = {}) {
    const [opened] = await openFiles(
      { [`${name}.log`]: bytesOf(sweepLines([2, 4, 8], { seconds: 2 })) },
      options,
    );
    const run = withoutTrials({ ...opened.run, simulated: true }, ['f04x0']);
    const files = filesOf(run);
    for await (const { path, bytes } of runDirectoryFiles(opened, name)) files[path] = bytes;
    return { run, files };
  }

  it('opens as one run for each that was exported, with its rows where they give the same', async () => {
    const [plain, scaled] = [await exported('run1'), await exported('sweep', { countsPerTurn: 100 })];
    const both = { ...RUN, trials: [...RUN.trials, CHIRP] };
    const { runs } = json(
      ['analyze', '.'],
      scratch({ ...plain.files, ...scaled.files, ...filesOf(both), 'bode.svg': '' }),
    );
    const byName = Object.fromEntries(runs.map((run) => [run.name, run]));
    expect(Object.keys(byName).sort()).toEqual(['fff33', 'run1', 'sweep']);
    expect(essence(byName.run1)).toEqual(nearly(essence(plain.run)));
    expect(byName.run1.trials[0].points).toBe(1000);
    expect(essence(byName.sweep).trials).toEqual(nearly(essence(scaled.run).trials));
    expect(essence(byName.fff33)).toEqual(nearly(essence(both)));
  });

  it('that lies too deep is named', () => {
    const table = filesOf(RUN)['fff33.txt'];
    const folder = scratch({
      'lab/fff1.txt': table,
      'lab/a/b/c/fff2.txt': table,
      'only/a/b/c/fff2.txt': table,
    });
    for (const [path, status] of [
      ['lab', 0],
      ['only', 1],
    ]) {
      expect(bodeterm(['analyze', path], folder)).toMatchObject({
        status,
        stderr: expect.stringContaining('1 folder more than 2 deep: a/b/c'),
      });
    }
  });
});
