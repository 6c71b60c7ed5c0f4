import fc from 'fast-check';
import { zipSync } from 'fflate';
import { expect, it } from 'vitest';
import { InputError } from '../../../shared/common/errors';
import { Pipeline } from '../../../shared/reading/pipeline/pipeline';
import { reloadTrial } from '../../../shared/reading/pipeline/reload';
import { trialDetail } from '../../../shared/reading/pipeline/trial-detail';
import { detectEncoding } from '../../../shared/reading/text/lines';
import { matFile } from '../../../shared/writing/mat-write';
import { openFiles } from '../../support/analysis';
import { bytesOf, isRow, sweepLines, trialRows, truth, WHEELS } from '../../support/sweep';

const SEED = { seed: 20_260_302 };
const lines = sweepLines([4, 9], { seconds: 1.2 });
const log = bytesOf(lines);

const edits = fc.array(
  fc.tuple(
    fc.nat(),
    fc.nat(40),
    fc.oneof(fc.uint8Array({ maxLength: 6 }), fc.stringMatching(/^[-0-9 ,.e\r\n]{0,8}$/)),
  ),
  { minLength: 1, maxLength: 12 },
);

function damaged(bytes, changes) {
  return changes.reduce((sofar, [place, cut, insert]) => {
    const at = place % (sofar.length + 1);
    return Buffer.concat([sofar.subarray(0, at), Buffer.from(insert), sofar.subarray(at + cut)]);
  }, Buffer.from(bytes));
}

function through(bytes, sizes) {
  const found = [];
  const pipeline = new Pipeline({}, (trial) => found.push(trial), { encoding: detectEncoding(bytes) });
  for (let at = 0, k = 0; at < bytes.length; k++)
    pipeline.push(bytes.subarray(at, (at += sizes[k % sizes.length])));
  pipeline.end();
  return { found, warnings: pipeline.warnings };
}

it('gives the same result however the stream is cut into chunks', () => {
  const forms = fc.constantFrom(
    log,
    bytesOf(lines, '\r'),
    bytesOf(lines, '\r\n', 'utf16le'),
    bytesOf(lines.filter(isRow), '\n'),
  );
  const sizes = fc.array(fc.oneof(fc.integer({ min: 1, max: 4 }), fc.integer({ min: 1, max: 5000 })), {
    minLength: 1,
    maxLength: 8,
  });
  let trials = 0;
  fc.assert(
    fc.property(forms, fc.option(edits), sizes, (form, changes, cuts) => {
      const bytes = damaged(form, changes ?? []);
      const whole = through(bytes, [bytes.length]);
      trials += whole.found.length;
      expect(through(bytes, cuts)).toEqual(whole);
    }),
    { ...SEED, numRuns: 80, examples: [[log, null, [1]]] },
  );
  expect(trials).toBeGreaterThan(120);
});

it('never gives a wrong number without a flag or a wide interval, whatever the damage to a log', async () => {
  let checked = 0;
  await fc.assert(
    fc.asyncProperty(edits, async (changes) => {
      const [{ run }] = await openFiles({ 'a.log': damaged(log, changes) });
      for (const trial of run.trials.filter(({ frequencyHz }) => frequencyHz !== null)) {
        const trusted = trial.warnings.every(({ code }) => !/few-cycles|distorted|uncertain/.test(code));
        trial.outputs.forEach((output, k) => {
          const error = Math.abs(output.magnitude - truth(WHEELS[k], trial.frequencyHz).magnitude);
          if (trusted) expect(error).toBeLessThan(0.015 * output.magnitude + 3 * output.magnitudeSigma);
          if (trusted) checked++;
        });
      }
    }),
    { ...SEED, numRuns: 300 },
  );
  expect(checked).toBeGreaterThan(1000);
});

const fff = [
  [1, 0.01, 110, 0.01, 112, 8],
  [2, 0.005, 127, 0.005, 130, 8],
];
it.each([
  ['log', 'a.log', bytesOf(sweepLines([9], { seconds: 0.3 }))],
  [
    'CSV',
    'a.csv',
    bytesOf(['t_ms;u;y', ...trialRows(9, { seconds: 0.3 }).map(([t, y, , u]) => `${t / 1e3};${u};${y}`)]),
  ],
  ['fff table', 'fff1.txt', bytesOf(fff.map((row) => row.join(' ')))],
  ['MAT file', 'fff1.mat', matFile('fff1', fff, '')],
  [
    'zip',
    'a.zip',
    zipSync({
      'r/f09x0': bytesOf(lines.filter(isRow).slice(600, 700)),
      'r/files.txt': bytesOf(['../r/f09x0 9 8 971 100']),
    }),
  ],
])('gives finite numbers or a message for a damaged %s', async (_, name, bytes) => {
  const flips = fc.array(fc.tuple(fc.nat(), fc.constant(1), fc.uint8Array({ minLength: 1, maxLength: 1 })), {
    maxLength: 4,
  });
  await fc.assert(
    fc.asyncProperty(fc.oneof(edits, flips), async (changes) => {
      const opened = await openFiles({ [name]: damaged(bytes, changes) }).catch((error) => {
        expect(error).toBeInstanceOf(InputError);
        return [];
      });
      for (const { run, sources } of opened) {
        for (const trial of run.trials) {
          const numbers = trial.outputs.flatMap((output) => [
            output.magnitude,
            output.phaseLagDeg,
            output.magnitudeSigma ?? 0,
          ]);
          expect(numbers.every(Number.isFinite)).toBe(true);
          const source = sources.get(trial.name);
          if (source)
            expect(
              trialDetail((await reloadTrial(source, trial.points)).recording, source.layout, null).timeS,
            ).toHaveLength(trial.points);
        }
      }
    }),
    { ...SEED, numRuns: 300 },
  );
});
