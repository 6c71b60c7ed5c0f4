import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, expect, it } from 'vitest';
import { json } from '../support/cli';
import { fitFiles } from '../support/gear-motor';
import { referenceLog } from '../support/reference-motor';
import { scratch } from '../support/scratch';

// Independent generators and a real drive, none of which are ours to publish.
const folder = process.env.BODETERM_REFERENCE;
const share = (value, truth) => Math.abs(value / truth - 1);

async function fitLog(name) {
  const { path, motors } = referenceLog(folder, name);
  const { outputs } = await fitFiles(
    { [name]: readFileSync(path) },
    name === 'no-friction.log' ? 'motor-friction' : 'auto',
  );
  expect(outputs.map(({ model }) => model)).toEqual(['motor-friction', 'motor-friction']);
  return outputs.map((output, k) => ({ ...output, truth: motors[k] }));
}

describe.skipIf(!folder)('models fitted in time (needs BODETERM_REFERENCE)', () => {
  it.each(['friction.log', 'dead-band.log', 'no-friction.log', 'steps.log', 'sticky.log'])(
    '%s gives every parameter',
    async (name) => {
      for (const { parameters, truth, verdict } of await fitLog(name)) {
        expect(share(parameters.gain, truth.gain)).toBeLessThan(0.01);
        expect(share(parameters.timeConstantS, truth.timeConstantS)).toBeLessThan(0.01);
        expect(Math.abs(parameters.delayS - truth.delayS)).toBeLessThan(0.0002);
        for (const key of ['friction', 'deadBand'])
          expect(Math.abs(parameters[key] - truth[key])).toBeLessThan(truth[key] ? 1 : 1e-12);
        expect(verdict.tone).toBe('good');
      }
    },
  );

  it('backlash.log is called incomplete, and its intervals hold the truth', async () => {
    for (const { estimates, truth, inTime } of await fitLog('backlash.log')) {
      expect(inTime.incomplete).toBe(true);
      for (const { key, value, sigma } of estimates)
        expect(Math.abs(value - (truth[key] ?? 0))).toBeLessThan(1.96 * sigma);
    }
  });

  it("the EMPS drive is within 7% of its authors' figures, and predicts their other file", () => {
    const [fitted, other] = ['DATA_EMPS.mat', 'DATA_EMPS_PULSES.mat'].map((name) =>
      resolve(folder, 'data/emps', name),
    );
    const flags = '--time t --time-unit s --input vir --output qm --model motor-friction'.split(' ');
    const [{ parameters, validation }] = json(['fit', fitted, ...flags, '--validate', other]).outputs;
    for (const [key, truth] of Object.entries({
      gain: 0.1727,
      timeConstantS: 0.467,
      friction: 0.58,
      offset: 0.09,
    }))
      expect(share(parameters[key], truth)).toBeLessThan(0.07);
    expect(validation[0].error).toBeLessThan(0.1);
  });

  it('every step file gives its gain and time constant', () => {
    const cwd = scratch();
    const code = `import ordinary_files as o
cases = o.step_responses()
for name, case in cases.items(): o.Path(name).write_bytes(case.pop('data'))
print(o.json.dumps(cases))`;
    const env = { ...process.env, PYTHONPATH: resolve(folder, 'tools'), PYTHONDONTWRITEBYTECODE: '1' };
    const cases = Object.entries(
      JSON.parse(execFileSync('python3', ['-c', code], { cwd, env, encoding: 'utf8' })),
    );
    expect(cases.length).toBeGreaterThanOrEqual(4);
    for (const [name, { flags, model }] of cases) {
      const [output] = json([
        'fit',
        '--model',
        'auto',
        join(cwd, name),
        ...flags.split(' ').filter(Boolean),
      ]).outputs;
      expect([output.model, output.verdict.tone]).toEqual(['first-order', 'good']);
      for (const [key, truth] of Object.entries(model))
        expect(share(output.parameters[key], truth)).toBeLessThan(0.001);
    }
  });
});
