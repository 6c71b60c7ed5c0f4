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
import { AvrRobot } from '../support/avr-robot';
import { WHEELS } from '../support/sweep';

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
