import { readFileSync } from 'node:fs';
import { unzipSync } from 'fflate';
import { expect, it } from 'vitest';
import { BoardControl } from '../../electron/capture/board-control';
import { sketchFiles } from '../../electron/window/save-sketch';
import { DEFAULT_PLAN } from '../../shared/board/plan';
import { DEFAULT_SESSION } from '../../shared/link/session';
import { analyse, codesOf } from '../support/analysis';
import { PROMPT } from '../support/avr-board';
import { compileReleased, hasReleasedSketch } from '../support/avr-build';
import { bootFilter } from '../support/avr-filter';
import { AvrRobot } from '../support/avr-robot';
import { fitFiles } from '../support/gear-motor';
import { WHEELS } from '../support/sweep';

it('finds the time constant of a resistor and a capacitor, through the PWM ripple', async () => {
  const board = await bootFilter(0.1);
  const log = await board.command('quick');
  const { outputs, runs } = await fitFiles({ 'run1.log': log }, 'first-order');
  expect([codesOf(runs[0]), runs[0].trials.map((trial) => trial.lateCycles)]).toEqual([[], [0, 0]]);
  const voltsPerUnit = 5 / 256;
  expect(outputs[0].parameters.timeConstantS / 0.1).toBeCloseTo(1, 2);
  expect(outputs[0].parameters.gain / voltsPerUnit).toBeCloseTo(1, 2);
  // Ripple that fell on a tone would bias that point.
  const { points } = runs[0].trials[1].curves[0];
  expect(
    points.map(
      (point) => (point.magnitude * Math.hypot(1, 0.2 * Math.PI * point.frequencyHz)) / voltsPerUnit,
    ),
  ).toEqual(Array(11).fill(expect.toSatisfy((ratio) => Math.abs(ratio - 1) < 0.01)));
});

it('saves the library as a zip that the Arduino IDE can install', async () => {
  const zip = unzipSync((await sketchFiles('firmware')).find(({ path }) => path === 'Bodeterm.zip').bytes);
  for (const path of ['library.properties', 'src/Law.h', 'examples/OneMotor/OneMotor.ino'])
    expect(Buffer.from(zip[`Bodeterm/${path}`])).toEqual(readFileSync(`firmware/${path}`));
});

it.skipIf(!hasReleasedSketch())(
  "still drives the released sketch (skipped without git's history)",
  async () => {
    const robot = await new AvrRobot(await compileReleased(), WHEELS).boot();
    let log = '';
    const hear = (text) => {
      log += text;
      control.watcher.push(Buffer.from(text));
    };
    const write = (bytes) => {
      robot.type(`${Buffer.from(bytes)}`);
      robot.run(bytes[0] === 13 ? 0.02 : 0.001);
      hear(robot.output);
      robot.output = '';
    };
    const host = { session: () => DEFAULT_SESSION, link: () => ({ write }), report() {}, onChange() {} };
    const control = new BoardControl(host);
    hear(robot.banner);
    expect(control.watcher.state).toMatchObject({ plan: DEFAULT_PLAN, rig: null });

    const plan = { ...DEFAULT_PLAN, lowHz: 8, highHz: 10, count: 2, waitS: 0.4, cycles: 5 };
    await control.start(plan);
    hear(await robot.runUntil(PROMPT));
    expect(control.watcher.state).toMatchObject({
      plan,
      rig: null,
      trialsBegun: 2,
      volts: 8,
      progress: null,
    });
    const run = await analyse(log);
    expect([run.trials.map((trial) => trial.frequencyHz), codesOf(run), control.motors.state]).toEqual([
      [8, 10],
      // That sketch did not know that the wheels are mirrored.
      ['reversed-output'],
      'idle',
    ]);
  },
);
