import { DEFAULT_PLAN } from '../../shared/board/plan';
import type { Session } from '../../shared/link/session';
import { TICK_S } from '../../shared/simulation/chassis';
import { SimulatedRobot } from '../../shared/simulation/robot';
import type { Link, LinkEvents } from './link';

const BATCH_MS = 20;
/** After a stall the robot does not race to catch up. */
const LONGEST_BATCH_MS = 200;

export function openSimulated(session: Session, events: LinkEvents): Link {
  const boot = (): SimulatedRobot =>
    new SimulatedRobot({
      seed: Date.now(),
      battery: session.simulationBattery,
      plan: { ...DEFAULT_PLAN, order: session.simulationOrder },
    });
  let robot = boot();
  let dtr = true;
  let timer: NodeJS.Timeout | undefined;

  // The timer runs only while there is something to print, so an idle robot costs nothing.
  const run = (fromMs: number, ticksOwed: number): void => {
    timer = setTimeout(() => {
      const nowMs = performance.now();
      const elapsedS = Math.min(LONGEST_BATCH_MS, nowMs - fromMs) / 1000;
      let ticks = ticksOwed + (elapsedS * session.simulationSpeed) / TICK_S;
      for (; ticks >= 1 && robot.sweeping; ticks--) robot.tick();
      timer = undefined;
      if (robot.sweeping) run(nowMs, ticks);
      const output = robot.takeOutput();
      if (output) events.onData(Buffer.from(output, 'latin1'));
    }, BATCH_MS);
  };
  const wake = (): void => {
    if (!timer) run(performance.now(), 0);
  };
  wake();

  return {
    label: 'Simulated robot',
    write: (bytes) => {
      robot.receive(Buffer.from(bytes).toString('latin1'));
      wake();
    },
    close: async () => clearTimeout(timer),
    setLines: async (lines) => {
      if (lines.dtr && !dtr) robot = boot();
      dtr = lines.dtr;
      wake();
    },
  };
}
