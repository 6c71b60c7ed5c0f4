import { execFileSync } from 'node:child_process';
import { dirname, resolve } from 'node:path';
import { describe, expect, it } from 'vitest';
import { json } from '../support/cli';
import { bangBangS } from '../support/closed-loop';
import { referenceLog } from '../support/reference-motor';

const folder = process.env.BODETERM_REFERENCE;

/** Prints the settling time at each voltage, with the compiled header round the generator's own wheel. */
const CLOSED_LOOP = `import ctypes, json, random, sys, reference_motor as m
truth, step = json.loads(sys.argv[1]), ctypes.CDLL('./controller.so').step
for volts in (8, 7, 8.3):
    wheel = m.Wheel(m.Motor(truth['gain'], truth['timeConstantS'], truth['delayS'] - 0.001, truth['friction'], 0, truth['deadBand']), random.Random(5))
    state, last = ctypes.create_string_buffer(256), 0
    for tick in range(1500):
        last = tick + 1 if abs(wheel.counts - 780) > 5 else last
        wheel.step(step(state, wheel.counts), volts)
    print(last * m.TICK_S)`;

describe.skipIf(!folder)('bodeterm design (needs BODETERM_REFERENCE)', () => {
  it('writes a header that moves a wheel known only by its log, in the time that it predicts', () => {
    const { path, motors } = referenceLog(folder, 'steps.log');
    const cwd = dirname(path);
    const [{ predicted }] = json(['design', path, '--out', 'controller.h'], cwd).outputs;
    const input =
      '#include "controller.h"\nint step(Controller *c, int at) { return controller_step(c, 780, at); }';
    execFileSync('gcc', ['-xc', '-I.', '-shared', '-fPIC', '-o', 'controller.so', '-'], { cwd, input });
    const env = { ...process.env, PYTHONPATH: resolve(folder, 'tools'), PYTHONDONTWRITEBYTECODE: '1' };
    const printed = execFileSync('python3', ['-c', CLOSED_LOOP, JSON.stringify(motors[0])], {
      cwd,
      env,
      encoding: 'utf8',
    });
    const settlings = printed.trim().split('\n').map(Number);
    for (const [k, volts] of [8, 7, 8.3].entries())
      expect(settlings[k]).toBeLessThan(1.3 * bangBangS(motors[0], 780, volts));
    expect(Math.abs(predicted.settleS / settlings[0] - 1)).toBeLessThan(0.15);
    expect(predicted.leastPhaseMarginDeg).toBeGreaterThan(30);
  });
});
