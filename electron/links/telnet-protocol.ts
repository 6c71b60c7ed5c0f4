const [SE, BRK, SB, WILL, WONT, DO, DONT, IAC] = [240, 243, 250, 251, 252, 253, 254, 255];
const [NUL, LF, CR] = [0, 10, 13];
const LONGEST_SUBNEGOTIATION = 256;

export const OPTION = {
  binary: 0,
  echo: 1,
  noGoAhead: 3,
  terminalType: 24,
  windowSize: 31,
  environment: 39,
  comPort: 44,
} as const;

export interface TelnetListener {
  send(bytes: Uint8Array): void;
  /** The far end has agreed to an option on our side. */
  onEnabled(option: number): void;
  onSubnegotiation(option: number, data: number[]): void;
}

/** One direction's options. An option that is absent is one that we never agree to. */
interface Side {
  states: Map<number, 'off' | 'asked' | 'on'>;
  yes: number;
  no: number;
}

function escaped(bytes: Iterable<number>): number[] {
  return [...bytes].flatMap((byte) => (byte === IAC ? [IAC, IAC] : byte));
}

/** Telnet's framing and option negotiation (RFC 854), apart from any socket. */
export class TelnetProtocol {
  private readonly ours: Side;
  private readonly theirs: Side;
  private state: 'data' | 'after-cr' | 'command' | 'option' | 'sub' | 'sub-command' = 'data';
  private verb = 0;
  private sub: number[] = [];

  /** Offers and asks for these options at once. */
  constructor(
    private readonly listener: TelnetListener,
    offered: number[],
    wanted: number[],
  ) {
    const asked = (options: number[]): Side['states'] => new Map(options.map((option) => [option, 'asked']));
    this.ours = { states: asked(offered), yes: WILL, no: WONT };
    this.theirs = { states: asked(wanted), yes: DO, no: DONT };
    listener.send(
      Uint8Array.from([...offered.flatMap((o) => [IAC, WILL, o]), ...wanted.flatMap((o) => [IAC, DO, o])]),
    );
  }

  isOn(option: number): boolean {
    return this.ours.states.get(option) === 'on';
  }

  /** Returns the data in what was received. */
  receive(bytes: Uint8Array): Uint8Array {
    const data = new Uint8Array(bytes.length);
    let count = 0;
    for (const byte of bytes) if (this.isData(byte)) data[count++] = byte;
    return data.subarray(0, count);
  }

  write(bytes: Uint8Array): void {
    const padsCr = !this.isOn(OPTION.binary);
    // A plain loop, since a long paste must not hold up the reading.
    const framed = new Uint8Array(2 * bytes.length);
    let count = 0;
    for (let i = 0; i < bytes.length; i++) {
      framed[count++] = bytes[i];
      if (bytes[i] === IAC) framed[count++] = IAC;
      else if (padsCr && bytes[i] === CR && bytes[i + 1] !== LF) framed[count++] = NUL;
    }
    this.listener.send(framed.subarray(0, count));
  }

  subnegotiate(option: number, data: Iterable<number>): void {
    this.listener.send(Uint8Array.from([IAC, SB, option, ...escaped(data), IAC, SE]));
  }

  sendBreak(): void {
    this.listener.send(Uint8Array.of(IAC, BRK));
  }

  private isData(byte: number): boolean {
    const { state } = this;
    this.state = 'data';
    if (state === 'data' || state === 'after-cr') {
      if (byte === IAC) this.state = 'command';
      else if (byte === CR && this.theirs.states.get(OPTION.binary) !== 'on') this.state = 'after-cr';
      return byte !== IAC && !(state === 'after-cr' && byte === NUL);
    }
    if (state === 'command') {
      [this.verb, this.sub] = [byte, []];
      if (byte >= SB && byte < IAC) this.state = byte === SB ? 'sub' : 'option';
      return byte === IAC;
    }
    if (state === 'option') this.negotiate(this.verb, byte);
    else if (state === 'sub' && byte === IAC) this.state = 'sub-command';
    else if (state === 'sub-command' && byte !== IAC)
      this.listener.onSubnegotiation(this.sub[0], this.sub.slice(1));
    // One that never ends would swallow all the data after it.
    else if (this.sub.push(byte) < LONGEST_SUBNEGOTIATION) this.state = 'sub';
    return false;
  }

  /** Only a change of state is answered, so two ends can never loop. */
  private negotiate(verb: number, option: number): void {
    const side = verb === DO || verb === DONT ? this.ours : this.theirs;
    const wantsOn = verb === DO || verb === WILL;
    const state = side.states.get(option);
    if (state === undefined) {
      if (wantsOn) this.listener.send(Uint8Array.of(IAC, side.no, option));
      return;
    }
    side.states.set(option, wantsOn ? 'on' : 'off');
    if (state === (wantsOn ? 'off' : 'on'))
      this.listener.send(Uint8Array.of(IAC, wantsOn ? side.yes : side.no, option));
    if (wantsOn && state !== 'on' && side === this.ours) this.listener.onEnabled(option);
  }
}
