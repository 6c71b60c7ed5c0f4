import { fitRuns } from '../../shared/model/fit-runs';
import { loadSamples } from '../../shared/model/samples';
import { openFiles } from './open';
import { gaussian } from './rig';
import { COUNTS_PER_RAD, framed } from './sweep';

export const GEAR_MOTOR = {
  gain: 0.11,
  timeConstantS: 0.045,
  delayS: 0.0034,
  friction: 17,
  deadBand: 9,
  offset: 0,
};
const SUBSTEPS = 40;

/** A motor with friction, by small midpoint steps and so by none of our code. `delayS` includes half a tick. */
export function wheel(motor, { tickS = 0.002, volts = 8, wander = 0, backlash = 0, seed = 1 } = {}) {
  const { gain, timeConstantS, delayS, friction, deadBand, offset } = motor;
  const [noise, stepS] = [gaussian(seed), tickS / SUBSTEPS];
  let [speed, angle, shaft, push] = [0, 0, 0, wander * noise()];
  const advance = (commands, tick = commands.length - 1) => {
    push += -2 * tickS * push + wander * Math.sqrt(4 * tickS) * noise();
    for (let step = 0; step < SUBSTEPS; step++) {
      const command = commands[Math.floor(tick + (step + 0.5) / SUBSTEPS + 0.5 - delayS / tickS)] ?? 0;
      const drive =
        (Math.sign(command) * Math.max(0, Math.abs(command) - deadBand) * volts) / 8 + offset + push;
      if (speed === 0 && Math.abs(drive) <= friction) continue;
      const next =
        speed +
        ((gain * (drive - friction * Math.sign(speed || drive)) - speed) * stepS) /
          (timeConstantS + stepS / 2);
      angle += ((speed + next) / 2) * stepS;
      speed = next * speed < 0 && Math.abs(drive) <= friction ? 0 : next;
    }
    shaft = Math.min(Math.max(shaft, angle - backlash / 2), angle + backlash / 2);
  };
  return { read: () => ({ speed, angle: shaft }), advance };
}

export function turn(motor, commands, options) {
  const { read, advance } = wheel(motor, options);
  return commands.map((_, tick) => {
    const reading = read();
    advance(commands, tick);
    return reading;
  });
}

export const sine = (hz, amplitude = 100, seconds = 1 + 4 / hz) => ({
  hz,
  skipped: 250,
  commands: Array.from({ length: Math.round(seconds / 0.002) }, (_, i) =>
    Math.round(amplitude * Math.sin(2 * Math.PI * hz * 0.002 * i)),
  ),
});

export const steps = (levels = [0, 70, 0, -130, 190, 80, -50, -210, 110, 0], ticks = 200) => ({
  commands: levels.flatMap((level) => Array(ticks).fill(level)),
});

/** A log of the course's robot, with the same motor on both wheels. Each trial may have its own `volts`. */
export function robotLog(motor, trials, options = {}) {
  let startUs = 1e6;
  const lines = trials.flatMap(({ hz, commands, skipped = 0, volts = 8 }, k) => {
    const wheels = [0, 1].map((wheel) =>
      turn(motor, commands, { ...options, volts, seed: 1000 * (options.seed ?? 1) + 2 * k + wheel }),
    );
    const counts = (i) => wheels.map((own) => Math.round(own[i].angle * COUNTS_PER_RAD + 0.3)).join(' ');
    const rows = commands.map((command, i) => `${startUs + 2000 * i} ${counts(i)} ${command}`);
    startUs += 2000 * commands.length + 1e6;
    return framed(
      hz ?? 0,
      rows.slice(skipped).map((row) => [row]),
      volts,
    ).filter((line) => hz || !line.startsWith('Frequency'));
  });
  return `${lines.join('\n')}\n`;
}

/** Opens files, given by name and content, and fits them as the command line does. */
export async function fitFiles(files, model, options = {}) {
  const opened = await openFiles(files, options);
  const samples = await loadSamples(opened, model);
  const runs = opened.map(({ run }) => run);
  return { ...fitRuns(runs, { model, poles: 3, zeros: 0, nominalVolts: 8 }, samples), runs, samples, opened };
}
