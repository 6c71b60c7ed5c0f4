const SILENCE_MS = 4000;
const SAMPLE_BYTES = 48;
const WINDOW_BYTES = 512;

const SILENT =
  'Nothing has arrived yet. Type g, or press the reset button on the board (Connection > Reset board). ' +
  'Check that this is the right port, and that the sketch prints something.';
const GARBLED =
  'What arrives is not text, so the baud rate is probably wrong. Set Baud to the number in the ' +
  "sketch's Serial.begin(): 1000000 for the course's sketches.";

/** Measures the byte rate, and notices a line that is silent or garbled. Its timers stop when bytes do. */
export class LineHealth {
  hint: string | null = null;
  bytesPerSecond = 0;
  lastByteAt = 0;
  private silence: NodeJS.Timeout | undefined;
  private meter: NodeJS.Timeout | undefined;
  private metered = 0;
  private sampled = 0;
  private odd = 0;
  private provedGood = false;

  constructor(private readonly onChange: () => void) {}

  /** Call when a link opens or its speed changes. */
  restart(expectBytes: boolean): void {
    this.stop();
    [this.sampled, this.odd, this.provedGood] = [0, 0, false];
    if (expectBytes) this.silence = setTimeout(() => this.setHint(SILENT), SILENCE_MS);
  }

  stop(): void {
    clearTimeout(this.silence);
    clearTimeout(this.meter);
    [this.meter, this.metered, this.bytesPerSecond, this.hint] = [undefined, 0, 0, null];
  }

  push(bytes: Uint8Array): void {
    this.lastByteAt = Date.now();
    this.metered += bytes.length;
    this.meter ??= this.startMeter();
    if (!this.provedGood) this.judge(bytes.subarray(0, WINDOW_BYTES));
  }

  private startMeter(): NodeJS.Timeout {
    const from = performance.now();
    return setTimeout(() => {
      this.bytesPerSecond = (1000 * this.metered) / (performance.now() - from);
      this.meter = this.metered > 0 ? this.startMeter() : undefined;
      this.metered = 0;
      this.onChange();
    }, 1000);
  }

  private judge(bytes: Uint8Array): void {
    clearTimeout(this.silence);
    const text = Buffer.from(bytes).toString('utf8');
    this.sampled += bytes.length;
    this.odd += text.match(/\ufffd|[^\P{Cc}\t\r\n]/gu)?.length ?? 0;
    const garbled = this.odd >= 8 && this.odd > this.sampled / 4;
    this.setHint(garbled ? GARBLED : null);
    this.provedGood = this.sampled >= SAMPLE_BYTES && this.odd < this.sampled / 10;
    if (this.sampled >= WINDOW_BYTES) [this.sampled, this.odd] = [0, 0];
  }

  private setHint(hint: string | null): void {
    if (hint === this.hint) return;
    this.hint = hint;
    this.onChange();
  }
}
