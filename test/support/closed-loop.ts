import { startController } from '../../shared/control/law';
import { wheel } from './gear-motor';
import { COUNTS_PER_RAD } from './sweep';

export const RANGE = { low: -255, high: 255 };

/** Full power and then full brake, in closed form. */
export function bangBangS({ gain, timeConstantS: tau, delayS, friction, deadBand }, move, volts = 8) {
  const drive = ((255 - deadBand) * volts) / 8;
  const [ahead, back] = [drive - friction, drive + friction].map((net) => net * gain * COUNTS_PER_RAD);
  const brakingS = (seconds) => tau * Math.log(1 + (ahead * (1 - Math.exp(-seconds / tau))) / back);
  let [early, late] = [0, 10];
  while (late - early > 1e-6) {
    const middle = (early + late) / 2;
    if (ahead * middle - back * brakingS(middle) > move) late = middle;
    else early = middle;
  }
  return late + brakingS(late) + delayS - 0.001;
}

/** Closes a law round the tests' own wheel. `added` and `ramp` give each tick's extra command and target. */
export function closeLoop(
  motor,
  { law, move, within },
  ticks,
  { added = () => 0, ramp = () => 0, ...options } = {},
) {
  const [own, step] = [wheel(motor, options), startController(law, within, RANGE)];
  const [position, command] = [[], []];
  for (let tick = 0; tick < ticks; tick++) {
    position.push(Math.round(own.read().angle * COUNTS_PER_RAD + 0.3));
    command.push(Math.max(-255, Math.min(255, step(move, position[tick] - ramp(tick)) + added(tick))));
    own.advance(command);
  }
  const settleS = 0.002 * (position.findLastIndex((counts) => Math.abs(counts - move) > within) + 1);
  return { position, command, settleS };
}

/** Octave's margins of the sampled loop. The motor's delay must be half a tick more than some whole ticks. */
export function octaveMarginsCode({ gain, timeConstantS, delayS }, { kp, ki, kd, filter }) {
  return `pkg load control; z = tf('z', 0.002);
P = c2d(tf(${gain * COUNTS_PER_RAD}, [${timeConstantS} 1 0]), 0.002) / z^${Math.round(delayS / 0.002 - 0.5)};
C = ${kp} + ${ki} / (z - 1) + ${kd * filter} * (z - 1) / (z - ${1 - filter});
f = logspace(0, log10(249), 20000); L = squeeze(freqresp(P, 2*pi*f) .* freqresp(C, 2*pi*f));
lag = -180/pi * unwrap(angle(L * 1i)) + 90; a = find(abs(L) < 1, 1); b = find(lag > 180, 1);
printf('%g %g %g\\n', 180 - lag(a), f(a), -20*log10(abs(L(b))));`;
}
