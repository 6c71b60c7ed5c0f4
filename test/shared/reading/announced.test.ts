import { expect, it } from 'vitest';
import { isFitInTime, samplesOf } from '../../../shared/model/samples';
import { LiveRun } from '../../../shared/reading/pipeline/live-run';
import { simulateSweep } from '../../../shared/simulation/robot';
import { allTableFiles, runDirectoryFiles } from '../../../shared/writing/exports';
import { analyse, codesOf, openFiles } from '../../support/analysis';
import { experimentLines, RC, rcCounts, TUMBLLER } from '../../support/announced';
import { bytesOf, sweepLines } from '../../support/sweep';
import { seen } from '../scope/support';

const TRY = 'try 1 780 5 40 1.5 0 -2.25 0.5 10';
const spiky = (commands) => commands.map((_, i) => [i === 20 ? 900 : 3 * i, 0]);
const tryLines = (rig = TUMBLLER, counts = spiky) =>
  experimentLines(rig, TRY, counts, {
    given: { skipped: 0, commands: Array.from({ length: 40 }, (_, i) => 255 - 3 * i) },
    cutOff: 'the output ran away',
    startUs: 9e7,
  });
const rcLines = [
  'bodeterm sweep 1',
  ...experimentLines(RC, 'multi 127 114', rcCounts, { volts: 3.3 }),
  ...experimentLines(RC, 'tone 127 100 8 8', rcCounts, { startUs: 2e7 }),
  ...tryLines(RC, rcCounts),
];

it("reads the simulated robot's quick measurement with nothing to remark, at the user's counts a turn", async () => {
  const run = await analyse([...simulateSweep({}, ':quick\r')].join(''), { countsPerTurn: 780 });
  expect(run.trials.map(({ name, points, lateCycles }) => [name, points, lateCycles])).toEqual([
    ['steps1', 2200, 0],
    ['multisine1', 7000, 0],
  ]);
  expect(codesOf(run)).toEqual([]);
  expect([run.rig.name, run.countsPerTurn, run.trials[1].curves[0].points.length]).toEqual([
    'Tumbller',
    780,
    11,
  ]);
});

it('keeps a closed loop whole, and out of every fit', async () => {
  const [{ run, sources }] = await openFiles({ 'a.log': bytesOf(tryLines()) });
  const [trial] = run.trials;
  expect(trial).toMatchObject({ name: 'try1', points: 40, outputs: [], lateCycles: 2 });
  expect([trial.cutOff, trial.experiment.law.kd]).toEqual(['the output ran away', -2.25]);
  expect([codesOf(run), isFitInTime(trial)]).toEqual([['cut-short'], false]);
  const { input, outputs } = await samplesOf(sources.get('try1'), 40);
  expect([input.length, input[0], (outputs[0][20] * 1560) / (2 * Math.PI)]).toEqual([
    40,
    255,
    expect.closeTo(900),
  ]);
});

it('reads another rig in its own units, the same live, from its log and from its run directory', async () => {
  const [opened] = await openFiles({ 'rc.log': bytesOf(rcLines) });
  const { run } = opened;
  expect(run).toMatchObject({
    outputNames: ['capacitor'],
    magnitudeUnit: 'V per steps',
    countsPerTurn: null,
  });
  expect(codesOf(run)).toEqual(['cut-short']);
  const exact = 0.02 / Math.hypot(1, 2 * Math.PI * 8 * 0.02);
  expect(run.trials[1].outputs[0].magnitude / exact).toBeCloseTo(1, 2);

  const live = new LiveRun({ name: 'rc', firstLine: 1, simulated: false }, {}, null);
  const told = rcLines.flatMap((line) => {
    live.push(bytesOf([line]));
    return structuredClone(live.takeNews()?.trials ?? []);
  });
  expect([told, live.question]).toEqual([run.trials, null]);

  const files = {};
  for await (const { path, bytes } of runDirectoryFiles(opened, 'rc')) files[path] = bytes;
  const [{ run: again }] = await openFiles(files);
  const gist = ({ rig, magnitudeUnit, trials }) => [
    rig,
    magnitudeUnit,
    trials.map(({ name, experiment, cutOff, curves, outputs }) => [
      name,
      experiment,
      cutOff,
      curves,
      outputs,
    ]),
  ];
  expect([gist(again), codesOf(again)]).toEqual([gist(run), ['cut-short']]);
  for (const { path, bytes } of allTableFiles(run, 'deg').slice(0, -1))
    expect((await analyse(bytes, {}, path)).rig).toEqual(run.rig);
});

it('names and scales four unlike outputs, in the Scope too', async () => {
  const rig =
    'Rig: Bench; tick 500 us; input drive, -99 to 99; output shaft, 400 counts a turn; output current, 2.5 mA a count; output light, counts; output heat, 0.1 C a count.';
  const lines = tryLines(rig, (commands) => commands.map((_, i) => [100 * i, 4, 7, 215]));
  const [{ run, sources }] = await openFiles({ 'a.log': bytesOf(lines) });
  expect(run.outputUnits).toEqual(['rad', 'mA', 'counts', 'C']);
  const { outputs } = await samplesOf(sources.get('try1'), 40);
  expect(outputs.map((signal) => signal[1])).toEqual(
    [Math.PI / 2, 10, 7, 21.5].map((x) => expect.closeTo(x)),
  );
  const scope = await seen(bytesOf(lines).toString());
  expect(scope.names).toEqual(['shaft (counts)', 'current (mA)', 'light (counts)', 'heat (C)', 'drive']);
  expect([scope.of['current (mA)'].values[0], scope.toS - scope.fromS]).toEqual([
    10,
    expect.closeTo(0.0195, 4),
  ]);
});

it('gives each rig in a log its own run, even where the banner was missed', async () => {
  const pair = RC.replace(/\.$/, '; output pin, 0.005 V a count.');
  const lines = [...tryLines(pair), ...sweepLines([2]).slice(1), ...tryLines()];
  const runs = (await openFiles({ 'a.log': bytesOf(lines) })).map(({ run }) => run);
  expect(runs.map(({ outputNames, trials }) => [`${outputNames}`, trials.length])).toEqual([
    ['capacitor,pin', 1],
    ['left,right', 2],
  ]);
  const live = new LiveRun({ name: 'a', firstLine: 1, simulated: false }, {}, null);
  live.push(bytesOf(lines));
  expect(live.takeNews().warnings[0].message).toMatch(
    /^2 trials left out, as the board then had another rig/,
  );
});
