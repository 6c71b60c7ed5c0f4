import * as avr from 'avr8js';

export const CLOCK_HZ = 16e6;
export const PROMPT = /for the commands\.\r\n$/;
/** The end of an answer to any command. */
const ANSWERED = /for the commands\.\r\n$|^[^\n]*\n(Rig: .*\r\n)?(Refused|Plan): .*\r\n$/;
/** The sketch leaves its waiting loop 100 us before a tick. From a little before that, nothing is skipped. */
const AWAKE_US = 130;
/** Any more are lost, if the sketch has not taken these. */
const RECEIVED_BYTES = 2;

export const isHigh = ([port, pin]) => port.pinState(pin) === avr.PinState.High;

export const rowsIn = (text) =>
  text
    .split('\r\n')
    .filter((line) => /^\d+( -?\d+){2,}$/.test(line))
    .map((row) => row.split(' ').map(Number));

/** An emulated ATmega328P with a serial line, and nothing on its pins. */
export class AvrBoard {
  output = '';
  received = [];
  /** Set it to false to run every cycle of the wait for a tick. */
  skipsWaits = true;

  constructor(program) {
    const flash = new Uint16Array(16_384);
    new Uint8Array(flash.buffer).set(Buffer.from(program.code, 'base64'));
    this.program = program;
    this.cpu = new avr.CPU(flash, 2048);
    const [b, c, d] = [avr.portBConfig, avr.portCConfig, avr.portDConfig].map(
      (config) => new avr.AVRIOPort(this.cpu, config),
    );
    this.ports = { b, c, d };
    this.timer = new avr.AVRTimer(this.cpu, avr.timer0Config);
    this.adc = new avr.AVRADC(this.cpu, avr.adcConfig);
    this.usart = new avr.AVRUSART(this.cpu, avr.usart0Config, CLOCK_HZ);
    this.usart.onByteTransmit = (byte) => (this.output += String.fromCharCode(byte));
    this.queueReceivedBytes();
    this.countLazily();
  }

  get nowS() {
    return this.cpu.cycles / CLOCK_HZ;
  }

  get overflows() {
    return this.cpu.dataView.getUint32(this.program.overflowsAt, true);
  }

  /** Moves micros() on, by setting the Arduino core's count of 1024 us timer overflows. */
  setUptimeUs(us) {
    this.cpu.dataView.setUint32(this.program.overflowsAt, Math.floor(us / 1024), true);
  }

  /** Moves micros() on by this much, with no cycles spent. */
  skipUs(us) {
    this.setUptimeUs(1024 * this.overflows + us);
  }

  /** The chip holds received bytes in a queue. avr8js holds one, and forgets it when a control register is written. */
  queueReceivedBytes() {
    const { cpu, received } = this;
    const { UCSRA, UCSRB, UDR } = avr.usart0Config;
    cpu.readHooks[UDR] = () => {
      if (received.length < 2) cpu.clearInterrupt(this.usart.RXC);
      return received.shift() ?? 0;
    };
    for (const register of [UCSRA, UCSRB]) {
      const write = cpu.writeHooks[register];
      cpu.writeHooks[register] = (...args) => {
        const handled = write(...args);
        if (received.length) cpu.setInterruptFlag(this.usart.RXC);
        return handled;
      };
    }
  }

  /** avr8js wakes the timer at each of its counts. In Arduino's PWM mode only a match and the overflow do anything. */
  countLazily() {
    const { cpu, timer } = this;
    const { count } = timer;
    timer.count = (isEvent = true) => {
      if (timer.updateDivider) return count(isEvent);
      count(false);
      if (!isEvent) return;
      const { tcnt, ocrA, ocrB } = timer;
      const next = Math.min(ocrA > tcnt ? ocrA : 256, ocrB > tcnt ? ocrB : 256);
      cpu.addClockEvent(timer.count, timer.lastCycle + (next - tcnt) * timer.divider - cpu.cycles);
    };
  }

  /**
   * Lets time pass with no instructions, until an interrupt comes or the tick is near. To the sketch that is a slow
   * call, so it could cause a late cycle, but never hide one.
   */
  skipWait(endCycle) {
    const { cpu } = this;
    const { pc, dueAt } = this.program.wait;
    this.timer.count(false);
    const leftUs =
      (cpu.dataView.getUint32(dueAt, true) - 1024 * this.overflows - 4 * this.timer.debugTCNT) | 0;
    const until = Math.min(endCycle, cpu.cycles + ((leftUs - AWAKE_US) * CLOCK_HZ) / 1e6);
    while (cpu.pc === pc && cpu.nextClockEvent.cycles < until) {
      cpu.cycles = Math.max(cpu.cycles, cpu.nextClockEvent.cycles);
      cpu.tick();
    }
  }

  run(seconds) {
    const { cpu } = this;
    const step = avr.avrInstruction;
    const waitPc = (this.skipsWaits && this.program.wait?.pc) || -1;
    let maySkip = false;
    for (const end = cpu.cycles + seconds * CLOCK_HZ; cpu.cycles < end; cpu.tick()) {
      if (cpu.pc === waitPc) {
        // Only every other time, so that the sketch reads a key whose interrupt ended the last skip.
        if (maySkip) this.skipWait(end);
        maySkip = !maySkip;
      }
      step(cpu);
    }
  }

  /** Sends keys back to back, at the speed of the line. */
  type(keys) {
    for (const key of keys) {
      this.run(10 / this.usart.baudRate);
      if (this.received.length < RECEIVED_BYTES) this.received.push(key.charCodeAt(0));
      this.cpu.setInterruptFlag(this.usart.RXC);
    }
  }

  /** Runs until the output matches, and returns and forgets that output. */
  async runUntil(pattern, limitS = 30) {
    let earlier = '';
    for (const end = this.nowS + limitS; !pattern.test(this.output); this.run(0.02)) {
      if (this.nowS > end) throw new Error(`No ${pattern} in: ${this.output.slice(-400)}`);
      // A long log is not searched again and again.
      if (this.output.length > 8000) {
        earlier += this.output.slice(0, -4000);
        this.output = this.output.slice(-4000);
      }
      await new Promise(setImmediate);
    }
    const { output } = this;
    this.output = '';
    return earlier + output;
  }

  /** Runs to the prompt, and keeps the `banner`. The wait before that is cut short, as it has a test of its own. */
  async boot() {
    this.run(0.005);
    this.skipUs(500_000);
    this.banner = await this.runUntil(PROMPT);
    return this;
  }

  /** Types a command, less its colon, and with gaps as the app does. Returns all that the board prints for it. */
  command(line, limitS?) {
    for (const key of `:${line}\r`) {
      this.type(key);
      this.run(1e-4);
    }
    this.run(0.02);
    return this.runUntil(ANSWERED, limitS);
  }
}
