import { execFileSync } from 'node:child_process';
import { resolve } from 'node:path';
import { describe, expect, it } from 'vitest';
import { pointsOf } from '../../shared/analysis/compare/points';
import { experimentLines, TUMBLLER } from '../support/announced';
import { fitFiles } from '../support/gear-motor';
import { bytesOf, truth } from '../support/sweep';

const FOLDER = process.env.BODETERM_REFERENCE;
const VOLTS = 7.2;
const MOTORS = [
  { gain: 0.07, tau_s: 0.12, delay_s: 0.002, friction: 20, stiction: 28 },
  { gain: 0.18, tau_s: 0.035, delay_s: 0.0005, friction: 20, dead_band: 10 },
];

function referenceCounts(commands) {
  const code = `import reference_motor as m, sys
motors, commands = m.json.load(sys.stdin)
wheels = [m.Wheel(m.Motor(**motor), m.random.Random(len(commands) + k)) for k, motor in enumerate(motors)]
print([[(wheel.counts, wheel.step(u, ${VOLTS}))[0] for wheel in wheels] for u in commands])`;
  const env = { ...process.env, PYTHONPATH: resolve(FOLDER, 'tools'), PYTHONDONTWRITEBYTECODE: '1' };
  return JSON.parse(
    execFileSync('python3', ['-c', code], { env, input: JSON.stringify([MOTORS, commands]) }),
  );
}

describe.skipIf(!FOLDER)('a quick measurement of the independent motors (needs BODETERM_REFERENCE)', () => {
  it('is within 1% of their friction-free response, gain and time constant', async () => {
    const lines = ['jump 0 204', 'multi 147 107'].flatMap((words, k) =>
      experimentLines(TUMBLLER, words, referenceCounts, { startUs: 1e7 * k, volts: VOLTS }),
    );
    const { runs, outputs } = await fitFiles({ 'a.log': bytesOf(lines) }, 'auto');
    MOTORS.forEach(({ gain, tau_s: tau, delay_s: delay }, k) => {
      const { name, model, parameters } = outputs[k];
      const errors = pointsOf(runs[0], name).flatMap(({ frequencyHz, magnitude, lagDeg }) => {
        const exact = truth({ gain, tau, delay: delay + 0.001 }, frequencyHz, VOLTS);
        return Math.hypot(magnitude / exact.magnitude - 1, ((lagDeg - exact.lagDeg) * Math.PI) / 180);
      });
      expect([model, errors.length]).toEqual(['motor-friction', 11]);
      expect(Math.hypot(...errors) / Math.sqrt(11)).toBeLessThan(0.01);
      expect(Math.abs(parameters.gain / gain - 1)).toBeLessThan(0.01);
      expect(Math.abs(parameters.timeConstantS / tau - 1)).toBeLessThan(0.01);
    });
  });
});
