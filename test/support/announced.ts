import { unwrapRun } from '../../shared/analysis/unwrap';
import { readRigLine } from '../../shared/common/board-rig';
import { experimentText } from '../../shared/common/experiment';
import { multisineAt } from '../../shared/maths/multisine';
import { LiveRun } from '../../shared/reading/pipeline/live-run';
import { turn } from './gear-motor';
import { bytesOf, COUNTS_PER_RAD } from './sweep';

export const TUMBLLER =
  'Rig: Tumbller; tick 2000 us; input command, -255 to 255; output left, 1560 counts a turn; output right, 1560 counts a turn.';
export const RC = 'Rig: RC; tick 1000 us; input duty, 0 to 255 steps; output capacitor, 0.005 V a count.';
const PROMPT = 'Type g to start, s to stop, :? for the commands.';

/** An experiment's commands, of which the first `skipped` are not printed. */
function commandsOf(words, tickS = 0.002) {
  const [kind, ...numbers] = words.split(' ');
  const [level, peak, hz, cycles] = numbers.map(Number);
  if (kind === 'jump') {
    const shares = [0, 0.35, 1, 0, -0.6, 0.7, -1, -0.3, 0.5, -0.75, 0];
    return {
      skipped: 0,
      commands: shares.flatMap((share) => Array(200).fill(Math.round(level + peak * share))),
    };
  }
  const wave = kind === 'tone' ? (row) => Math.sin(2 * Math.PI * hz * row * tickS) : multisineAt;
  const length = 350 + (kind === 'tone' ? Math.round(cycles / hz / tickS) : 7000);
  const at = (_, tick) => Math.round(Math.min(1, tick / 100) * (level + peak * wave(tick - 350)));
  return { skipped: 350, commands: Array.from({ length }, at) };
}

/** What our sketch prints for one command. `countsOf` gives each tick's outputs for all the commands. */
export function experimentLines(rig, words, countsOf, { startUs = 1e6, volts, cutOff, given } = {}) {
  const tickUs = Number(/tick (\d+)/.exec(rig)[1]);
  const { skipped, commands } = given ?? commandsOf(words, tickUs / 1e6);
  const rows = countsOf(commands).map((counts, i) =>
    [startUs + tickUs * i, ...counts, commands[i]].join(' '),
  );
  return [
    `:${words}`,
    rig,
    'Go!',
    'Trial 1 of 1',
    `Experiment: ${words}`,
    'Max command: 255.00',
    ...(words.startsWith('tone') ? [`Frequency: ${Number(words.split(' ')[3]).toFixed(2)}`] : []),
    ...(volts ? [`Current voltage ${volts.toFixed(2)} ${Math.round(volts / 0.008236)}`] : []),
    'Data',
    ...rows.slice(skipped),
    'Motor stopped.',
    'Late cycles: 2',
    ...(cutOff ? [`Cut off: ${cutOff}.`, 'Sweep stopped.'] : ['Sweep done.']),
    PROMPT,
  ];
}

/** Four counts a step of the input, through a lag of 20 ticks. */
export function rcCounts(commands) {
  let level = 0;
  return commands.map((command) => {
    const reading = Math.round(level);
    level += (4 * command - level) * (1 - Math.exp(-1 / 20));
    return [reading];
  });
}

/** A board with two such motors, by none of our code, and the log of all that it has been told to run. */
export function motorBench(motors, { seed = 1, volts = 8, wander = 0.3 } = {}) {
  const bench = { rig: readRigLine(TUMBLLER), lines: [], told: [], run: () => unwrapRun(live.opened.run) };
  const live = new LiveRun({ name: 'bench', firstLine: 1, simulated: false }, {}, null);
  const countsOf = (commands) => {
    const wheels = motors.map((motor, k) =>
      turn(motor, commands, { volts, wander, seed: 1000 * seed + 2 * bench.told.length + k }),
    );
    return commands.map((_, i) => wheels.map((own) => Math.round(own[i].angle * COUNTS_PER_RAD)));
  };
  bench.measure = async (what) => {
    for (const words of what === 'quick' ? ['jump 0 204', 'multi 147 107'] : [experimentText(what)]) {
      const lines = experimentLines(TUMBLLER, words, countsOf, {
        volts,
        startUs: 7e7 * bench.told.push(words),
      });
      bench.lines = bench.lines.concat(lines);
      live.push(bytesOf(lines));
    }
    return true;
  };
  return bench;
}
