import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as avr from 'avr8js';
import { scratch } from './scratch';
import { COUNTS_PER_RAD } from './sweep';

const CLOCK_HZ = 16e6;
/** The wheels are stepped this often, which is eight times between encoder edges at full speed. */
const STEP_CYCLES = 320;

/** The sketch's machine code for a classic Nano, built by Debian's tools. */
export function compileSketch() {
  const folder = scratch();
  execFileSync('arduino-builder', [
    ...[
      '-compile',
      '-hardware',
      '/usr/share/arduino/hardware',
      '-hardware',
      '/usr/share/arduino-builder',
      '-tools',
      '/usr/bin',
    ],
    ...['-fqbn', 'arduino:avr:nano:cpu=atmega328', '-build-path', folder],
    // Debian 12's Arduino core uses a macro that its compiler does not define for C++.
    ...['-prefs', 'compiler.cpp.extra_flags=-DDECIMAL_DIG=__DECIMAL_DIG__'],
    'firmware/sweep/sweep.ino',
  ]);
  const symbols = execFileSync('avr-nm', [join(folder, 'sweep.ino.elf')], { encoding: 'utf8' });
  const overflowsAt = Number.parseInt(/^\w{4}(\w{4}) \w timer0_overflow_count/m.exec(symbols)[1], 16);
  execFileSync('avr-objcopy', [
    '-O',
    'binary',
    '-R',
    '.eeprom',
    join(folder, 'sweep.ino.elf'),
    join(folder, 'sweep.bin'),
  ]);
  return { code: readFileSync(join(folder, 'sweep.bin')), overflowsAt };
}

/**
 * An emulated ATmega328P, wired pin by pin to two motors, their encoders and a battery.
 * A wheel with `hasB: false` is as on a stock Tumbller, which wires only the A lines.
 */
export class AvrRobot {
  output = '';
  /** When a PWM pin was last high, in seconds. */
  lastDrivenS = -1;

  constructor(program, wheels) {
    const flash = new Uint16Array(16_384);
    new Uint8Array(flash.buffer).set(program.code);
    this.overflowsAt = program.overflowsAt;
    this.cpu = new avr.CPU(flash, 2048);
    const [b, c, d] = [avr.portBConfig, avr.portCConfig, avr.portDConfig].map(
      (config) => new avr.AVRIOPort(this.cpu, config),
    );
    new avr.AVRTimer(this.cpu, avr.timer0Config);
    this.adc = new avr.AVRADC(this.cpu, avr.adcConfig);
    this.usart = new avr.AVRUSART(this.cpu, avr.usart0Config, CLOCK_HZ);
    this.usart.onByteTransmit = (byte) => (this.output += String.fromCharCode(byte));
    this.keepReceivedByte();
    const isHigh = ([port, pin]) => port.pinState(pin) === avr.PinState.High;
    this.enabled = () => isHigh([b, 0]);
    // The course's code drives forward with both direction pins high, and counts up with PJRC's Encoder library
    // given the left pins as (A, B) and the right as (B, A). That library counts up when its second pin leads.
    const wiring = [
      { pwm: [d, 5], direction: [d, 7], a: [d, 2], b: [c, 0], leads: 'b' },
      { pwm: [d, 6], direction: [b, 4], a: [d, 4], b: [c, 1], leads: 'a' },
    ];
    this.wheels = wheels.map((wheel, k) => ({
      ...wheel,
      pins: wiring[k],
      speed: 0,
      angle: 0,
      counts: 0,
      drive: 0,
      topSpeed: 0,
      highest: 0,
    }));
    const onPins = () => {
      this.stepWheels();
      for (const wheel of this.wheels) {
        wheel.pulsing = isHigh(wheel.pins.pwm);
        wheel.drive = wheel.pulsing && this.enabled() ? (isHigh(wheel.pins.direction) ? 255 : -255) : 0;
      }
    };
    for (const port of [b, d]) port.addListener(onPins);
    this.steppedAt = 0;
    this.setVolts(8);
    const tick = () => {
      this.stepWheels();
      this.moveEncoders();
      this.cpu.addClockEvent(tick, STEP_CYCLES);
    };
    this.cpu.addClockEvent(tick, STEP_CYCLES);
  }

  get nowS() {
    return this.cpu.cycles / CLOCK_HZ;
  }

  /** Moves micros() on, by setting the Arduino core's count of 1024 us timer overflows. */
  setUptimeUs(us) {
    this.cpu.dataView.setUint32(this.overflowsAt, Math.floor(us / 1024), true);
  }

  /** Moves micros() on by this much, with no cycles spent. */
  skipUs(us) {
    this.setUptimeUs(1024 * this.cpu.dataView.getUint32(this.overflowsAt, true) + us);
  }

  /** avr8js forgets a received byte when a control register is written, as sending does. The chip keeps it. */
  keepReceivedByte() {
    for (const register of [avr.usart0Config.UCSRA, avr.usart0Config.UCSRB]) {
      const write = this.cpu.writeHooks[register];
      this.cpu.writeHooks[register] = (...args) => {
        const handled = write(...args);
        if (this.usart.rxByte !== 0) this.cpu.setInterruptFlag(this.usart.RXC);
        return handled;
      };
    }
  }

  setVolts(volts) {
    this.volts = volts;
    this.adc.channelValues[2] = (volts * 1.5) / 11.5;
  }

  /** tau speed' = gain drive - speed, with the drive switched on and off by the pins themselves. */
  stepWheels() {
    const stepS = (this.cpu.cycles - this.steppedAt) / CLOCK_HZ;
    this.steppedAt = this.cpu.cycles;
    for (const wheel of this.wheels) {
      if (wheel.pulsing) this.lastDrivenS = this.nowS;
      wheel.speed += (((wheel.gain * wheel.drive * this.volts) / 8 - wheel.speed) * stepS) / wheel.tau;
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
      const place = counts & 3;
      const [leading, following] = [place === 1 || place === 2, place >= 2];
      const { a, b, leads } = wheel.pins;
      a[0].setPin(a[1], leads === 'a' ? leading : following);
      if (wheel.hasB !== false) b[0].setPin(b[1], leads === 'b' ? leading : following);
    }
  }

  run(seconds) {
    const { cpu } = this;
    const step = avr.avrInstruction;
    for (const end = cpu.cycles + seconds * CLOCK_HZ; cpu.cycles < end; cpu.tick()) step(cpu);
  }

  /** Sends keys back to back, at the speed of the line. */
  type(keys) {
    for (const key of keys) while (!this.usart.writeByte(key.charCodeAt(0))) this.run(1e-6);
  }

  /** Runs until the output matches, and returns and forgets that output. */
  async runUntil(pattern, limitS = 20) {
    for (const end = this.nowS + limitS; !pattern.test(this.output); this.run(0.02)) {
      if (this.nowS > end) throw new Error(`No ${pattern} in: ${this.output.slice(-400)}`);
      await new Promise(setImmediate);
    }
    const { output } = this;
    this.output = '';
    return output;
  }
}
