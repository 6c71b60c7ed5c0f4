import { describe, expect, it } from 'vitest';
import { proveOnRig } from '../../electron/cli/tried-move';
import { readRigLine } from '../../shared/common/board-rig';
import { experimentText } from '../../shared/common/experiment';
import { openFiles } from '../support/analysis';
import { bootFilter } from '../support/avr-filter';
import { bootRobot } from '../support/avr-robot';
import { bangBangS } from '../support/closed-loop';

async function proved(board, withMargins) {
  const rig = readRigLine(/^Rig: .*/m.exec(board.banner)[0]);
  let [log, opened] = [board.banner];
  const measure = async (what) => {
    const said = await board.command(what === 'quick' ? what : experimentText(what));
    log += said;
    [opened] = await openFiles({ 'run1.log': log });
    return said.includes('Sweep done.');
  };
  return { ...(await proveOnRig({ rig, measure, opened: () => opened }, {}, withMargins)), run: opened.run };
}

describe('machine code goes from Quick to a model, a design and a try', () => {
  it('on a robot whose wheels have friction', async () => {
    const wheels = [
      { gain: 0.09, tau: 0.06, friction: 20 },
      { gain: 0.084, tau: 0.067, friction: 12 },
    ];
    const { model, tries, loops, run } = await proved(await bootRobot(wheels), true);
    expect(run.trials.map((trial) => [trial.lateCycles, trial.flagged])).toEqual(Array(4).fill([0, false]));
    expect(model.model).toBe('motor-friction');
    expect(Math.abs(model.parameters.gain / 0.09 - 1)).toBeLessThan(0.01);
    expect(Math.abs(model.parameters.timeConstantS / 0.06 - 1)).toBeLessThan(0.01);
    const [{ settleS, prediction, outside, verdict, position }] = tries;
    expect([outside, verdict.tone, loops[0].verdict.tone]).toEqual([0, 'good', 'good']);
    expect(Math.abs(position.at(-1) - 780)).toBeLessThanOrEqual(5);
    expect(settleS).toBeLessThan(
      1.3 * bangBangS({ gain: 0.09, timeConstantS: 0.06, delayS: 0.001, friction: 20, deadBand: 0 }, 780),
    );
    expect(Math.abs(prediction.settleS / settleS - 1)).toBeLessThan(0.15);
    expect(loops[0].margins.phase.marginDeg).toBeGreaterThan(30);
  });

  it('on a resistor and a capacitor', async () => {
    const { model, tries, run } = await proved(await bootFilter(0.1), false);
    expect(run.trials.map((trial) => [trial.lateCycles, trial.flagged])).toEqual(Array(3).fill([0, false]));
    expect([model.name, model.magnitudeUnit]).toEqual(['capacitor', 'V per command unit']);
    expect(Math.abs(model.parameters.timeConstantS / 0.1 - 1)).toBeLessThan(0.01);
    expect(Math.abs(model.parameters.gain / (5 / 256) - 1)).toBeLessThan(0.01);
    expect([tries[0].outside, tries[0].verdict.tone]).toEqual([0, 'good']);
    // Ripple that fell on a tone would bias that point.
    const ratios = run.trials[1].curves[0].points.map(
      ({ magnitude, frequencyHz }) => (magnitude * Math.hypot(1, 0.2 * Math.PI * frequencyHz)) / (5 / 256),
    );
    expect(ratios).toEqual(Array(11).fill(expect.toSatisfy((ratio) => Math.abs(ratio - 1) < 0.01)));
  });
});
