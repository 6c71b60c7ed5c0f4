import { InputError } from '../../shared/common/errors';
import type { Session } from '../../shared/link/session';
import type { ControlLines } from './link';
import { OPTION, type TelnetProtocol } from './telnet-protocol';

const SET = { baudRate: 1, dataBits: 2, parity: 3, stopBits: 4, control: 5 } as const;
/** A bridge answers each command with that number plus this, and the value that it really took. */
const ANSWER = 100;
const ANSWER_MS = 3000;
const PARITY = { none: 1, odd: 2, even: 3, mark: 4, space: 5 };
const STOP_BITS = { 1: 1, 2: 2, 1.5: 3 };
const FLOW = { none: 1, 'xon-xoff': 2, 'rts-cts': 3, 'dsr-dtr': 19 };
const CONTROL = { breakOn: 5, breakOff: 6, dtrOn: 8, dtrOff: 9, rtsOn: 11, rtsOff: 12 };

/** Sets a bridge's serial port through Telnet (RFC 2217). */
export class ComPort {
  private readonly waiting = new Map<number, (value: number) => void>();

  constructor(
    private readonly telnet: TelnetProtocol,
    private readonly label: string,
  ) {}

  onAnswer([command, ...value]: number[]): void {
    this.waiting.get(command - ANSWER)?.(value.reduce((total, byte) => 256 * total + byte, 0));
  }

  async configure(session: Session): Promise<void> {
    this.control(FLOW[session.flowControl]);
    await Promise.all([
      this.setBaudRate(session.baudRate),
      this.set(SET.dataBits, session.dataBits, `${session.dataBits} data bits`),
      this.set(SET.parity, PARITY[session.parity], `parity ${session.parity}`),
      this.set(SET.stopBits, STOP_BITS[session.stopBits], `${session.stopBits} stop bits`),
    ]);
  }

  setBaudRate(baudRate: number): Promise<void> {
    return this.set(SET.baudRate, baudRate, `${baudRate} baud`);
  }

  setLines({ dtr, rts }: ControlLines): void {
    this.control(dtr ? CONTROL.dtrOn : CONTROL.dtrOff);
    this.control(rts ? CONTROL.rtsOn : CONTROL.rtsOff);
  }

  setBreak(on: boolean): void {
    this.control(on ? CONTROL.breakOn : CONTROL.breakOff);
  }

  private control(value: number): void {
    this.send([SET.control, value]);
  }

  private send(data: number[]): void {
    if (!this.telnet.isOn(OPTION.comPort)) {
      throw new InputError(
        `${this.label} does not let its serial port be set from here (RFC 2217). Set it on the bridge.`,
      );
    }
    this.telnet.subnegotiate(OPTION.comPort, data);
  }

  private async set(command: number, value: number, what: string): Promise<void> {
    const shifts = command === SET.baudRate ? [24, 16, 8, 0] : [0];
    this.send([command, ...shifts.map((shift) => (value >>> shift) & 255)]);
    const taken = await new Promise((resolve) => {
      this.waiting.set(command, resolve);
      setTimeout(resolve, ANSWER_MS).unref();
    });
    if (taken !== value)
      throw new InputError(`${this.label} did not confirm ${what}. Choose other settings.`);
  }
}
