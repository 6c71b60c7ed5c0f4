import { expect, it } from 'vitest';
import { BoardControl } from '../../../electron/capture/board-control';
import { trialDurationsS } from '../../../shared/board/progress';
import { DEFAULT_SESSION } from '../../../shared/link/session';
import { SimulatedRobot } from '../../../shared/simulation/robot';

const TONE = { kind: 'tone', level: 140, peak: 100, frequencyHz: 10, cycles: 2 };

/** The simulated robot behind a link that carries its words a moment later. */
function connect({ answer = 'Start', missesBanner = false, ...options } = {}) {
  const robot = new SimulatedRobot(options);
  const seen = { sent: '', asked: [], states: [], onChange() {} };
  const pump = () => {
    for (let tick = 0; tick < 500 && robot.sweeping; tick++) robot.tick();
    board.watcher.push(Buffer.from(robot.takeOutput()));
    if (robot.sweeping) setImmediate(pump);
  };
  const write = (bytes) => {
    seen.sent += Buffer.from(bytes);
    robot.receive(`${Buffer.from(bytes)}`);
    setImmediate(pump);
  };
  const board = new BoardControl({
    session: () => DEFAULT_SESSION,
    link: () => ({ write }),
    ask: async ({ title }) => seen.asked.push(title) && answer,
    report() {},
    onChange() {
      if (seen.states.at(-1) !== board.motors.state) seen.states.push(board.motors.state);
      seen.onChange();
    },
  });
  const banner = robot.takeOutput();
  board.watcher.push(Buffer.from(missesBanner ? banner.slice(banner.indexOf('Type g')) : banner));
  return { board, measuring: board.measuring, robot, seen };
}

it('asks once, runs each experiment to its end, and knows how long it takes', async () => {
  const { board, measuring, seen } = connect();
  let durationsS = null;
  seen.onChange = () => board.watcher.state.inTrial && (durationsS = trialDurationsS(board.watcher.state));
  expect([await measuring.measure(TONE), await measuring.measure('quick')]).toEqual([true, true]);
  expect([seen.asked, seen.sent]).toEqual([['Are the wheels in the air?'], ':tone 140 100 10 2\r:quick\r']);
  expect([durationsS, board.motors.state]).toEqual([[4.65, 14.95], 'idle']);
});

it('sends nothing if the user declines, or the rig cannot do it', async () => {
  const { measuring, seen } = connect({ answer: null });
  expect(await measuring.measure('quick')).toBe(false);
  await expect(measuring.measure({ ...TONE, peak: 200 })).rejects.toThrow(/PEAK/);
  expect(seen.sent).toBe('');
});

it("rejects with the board's refusal", async () => {
  const { board, measuring } = connect({ battery: 'tired' });
  await measuring.measure('quick');
  await measuring.measure('quick').catch(() => {});
  await expect(measuring.measure('quick')).rejects.toThrow(/The board refused: the battery is under/);
  expect(board.motors.state).toBe('idle');
});

it('says so if the board cuts an experiment off before its first row', async () => {
  const { board, measuring } = connect();
  const law = { kp: -10, ki: 0, kd: 0, filter: 1, friction: 0 };
  const loop = { kind: 'loop', output: 0, move: 0, within: 5, rate: 400, peak: 60, pace: 3, law };
  await expect(measuring.measure(loop)).rejects.toThrow(/before its first row, because the output ran away/);
  expect([board.motors.state, await measuring.measure(TONE)]).toEqual(['idle', true]);
});

it.each([
  ['as it is typed', (board) => board.motors.state === 'running'],
  ['as it runs', (board) => board.watcher.state.inTrial],
])('is called off by a stop %s', async (_, isTime) => {
  const { board, measuring, robot, seen } = connect();
  seen.onChange = () => {
    if (!isTime(board)) return;
    seen.onChange = () => {};
    setImmediate(() => board.stop());
  };
  expect([await measuring.measure('quick'), robot.sweeping, seen.sent.at(-1)]).toEqual([false, false, 's']);
});

it('counts the motors as running between the experiments of a series, which a stop there ends', async () => {
  const { board, measuring, seen } = connect();
  const series = await measuring.beginSeries();
  expect([await measuring.measure(TONE, series), await measuring.measure(TONE, series)]).toEqual([
    true,
    true,
  ]);
  expect(seen.states).toEqual(['idle', 'running']);
  board.stop();
  expect([await measuring.measure(TONE, series), seen.sent.at(-1)]).toEqual([false, 's']);
});

it('says nothing to a board whose banner was missed until it is asked to measure', async () => {
  const { board, measuring, seen } = connect({ missesBanner: true });
  expect([board.watcher.state.isOurs, board.watcher.state.rig, seen.sent]).toEqual([true, null, '']);
  expect([await measuring.measure(TONE), seen.sent]).toEqual([true, ':who\r:tone 140 100 10 2\r']);
});

it.each([':quick\r', 'jump 0 200', ':multi -100 50', ':tone 1 1 2 3', ':try 1 780', ':loop 1 0'])(
  'asks before %j is pasted',
  async (text) => expect(await connect({ answer: null }).board.mayPaste(text)).toBe(false),
);
