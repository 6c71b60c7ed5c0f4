import { AvrBoard, CLOCK_HZ, isHigh } from './avr-board';
import { compileExample } from './avr-build';
import { COUNTS_PER_RAD, WHEELS } from './sweep';

/** The wheels are stepped this often, which is eight times between encoder edges at full speed. */
const STEP_CYCLES = 320;

const WIRING = {
  // The course's code drives forward with both direction pins high, and counts up with PJRC's Encoder library
  // given the left pins as (A, B) and the right as (B, A). That library counts up when its second pin leads.
  Tumbller: ({ b, c, d }) => ({
    enabled: () => isHigh([b, 0]),
    wheels: [
      { pwm: [d, 5], sign: () => (isHigh([d, 7]) ? 1 : -1), a: [d, 2], b: [c, 0], leads: 'b' },
      { pwm: [d, 6], sign: () => (isHigh([b, 4]) ? 1 : -1), a: [d, 4], b: [c, 1], leads: 'a' },
    ],
  }),
  OneMotor: ({ b, d }) => ({
    enabled: () => true,
    wheels: [{ pwm: [d, 5], sign: () => isHigh([d, 7]) - isHigh([b, 0]), a: [d, 2], b: [d, 3], leads: 'a' }],
  }),
};

/**
 * An emulated board, wired pin by pin to motors, their encoders and a battery.
 * A wheel has a `gain` in rad/s a unit at 8 V, and a `tau`. It may have
 * - `friction`: dry, as the command that just overcomes it at 8 V;
 * - `hasB: false`, as on a stock Tumbller, which wires only the A lines;
 * - `encoder`: 'reversed' or 'dead'.
 */
export class AvrRobot extends AvrBoard {
  /** When a PWM pin was last high, in seconds. */
  lastDrivenS = -1;
  steppedAt = 0;

  constructor(program, wheels, example = 'Tumbller') {
    super(program);
    const wiring = WIRING[example](this.ports);
    this.enabled = wiring.enabled;
    this.wheels = wiring.wheels.map((pins, k) => {
      const { gain, tau, friction = 0, hasB = true, encoder = 'sound' } = wheels[k];
      const state = { speed: 0, angle: 0, counts: 0, drive: 0, pulsing: false, topSpeed: 0, highest: 0 };
      return { gain, tau, friction, hasB, encoder, pins, ...state };
    });
    const onPins = () => {
      this.stepWheels();
      for (const wheel of this.wheels) {
        wheel.pulsing = isHigh(wheel.pins.pwm);
        wheel.drive = wheel.pulsing && this.enabled() ? 255 * wheel.pins.sign() : 0;
      }
    };
    for (const port of [this.ports.b, this.ports.d]) port.addListener(onPins);
    this.setVolts(8);
    const tick = () => {
      this.stepWheels();
      this.moveEncoders();
      this.cpu.addClockEvent(tick, STEP_CYCLES);
    };
    this.cpu.addClockEvent(tick, STEP_CYCLES);
  }

  setVolts(volts) {
    this.volts = volts;
    this.adc.channelValues[2] = (volts * 1.5) / 11.5;
  }

  /** tau speed' = gain (drive - friction) - speed, with the drive switched on and off by the pins themselves. */
  stepWheels() {
    const stepS = (this.cpu.cycles - this.steppedAt) / CLOCK_HZ;
    this.steppedAt = this.cpu.cycles;
    for (const wheel of this.wheels) {
      if (wheel.pulsing) this.lastDrivenS = this.nowS;
      const { speed, friction } = wheel;
      const drive = (wheel.drive * this.volts) / 8;
      const next =
        speed + ((wheel.gain * (drive - friction * Math.sign(speed || drive)) - speed) * stepS) / wheel.tau;
      wheel.speed = next * speed <= 0 && Math.abs(drive) <= friction ? 0 : next;
      wheel.angle += wheel.speed * stepS;
      wheel.topSpeed = Math.max(wheel.topSpeed, Math.abs(wheel.speed));
    }
  }

  moveEncoders() {
    for (const wheel of this.wheels) {
      const counts = Math.floor(wheel.angle * COUNTS_PER_RAD + 0.5);
      if (counts === wheel.counts) continue;
      wheel.counts = counts;
      wheel.highest = Math.max(wheel.highest, counts);
      if (wheel.encoder === 'dead') continue;
      const place = (wheel.encoder === 'reversed' ? -counts : counts) & 3;
      const [leading, following] = [place === 1 || place === 2, place >= 2];
      const { a, b, leads } = wheel.pins;
      a[0].setPin(a[1], leads === 'a' ? leading : following);
      if (wheel.hasB) b[0].setPin(b[1], leads === 'b' ? leading : following);
    }
  }
}

/** The Tumbller or the OneMotor example at its prompt. `await robot.command('quick')` then gives a log. */
export async function bootRobot(wheels = WHEELS, example = 'Tumbller') {
  return new AvrRobot(await compileExample(example), wheels, example).boot();
}
