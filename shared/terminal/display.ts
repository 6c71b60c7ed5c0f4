import type { Session } from '../link/session';

export type DisplayOptions = Pick<
  Session,
  'characterSet' | 'hexView' | 'foldRows' | 'timestamps' | 'lfImpliesCr' | 'crImpliesLf'
>;

const DIM = '\x1b[90m';
const PLAIN = '\x1b[39m';
const ERASE_LINE = '\r\x1b[K';
const ROW = /^[-+\d][-+\d.,; \t]*\r?\n$/;
const ROW_SO_FAR = /^[-+\d.,; \t]{0,200}\r?$/;
const FOLDED_ROW_LENGTH = 26;
const HEX_BYTES_A_LINE = 8;

function clockText(now: Date): string {
  return `${now.toTimeString().slice(0, 8)}.${String(now.getMilliseconds()).padStart(3, '0')}`;
}

/** Turns received bytes into what the terminal shows. Nothing here touches the log. */
export class Display {
  private decoder: InstanceType<typeof TextDecoder>;
  private atLineStart = true;
  /** The start of the current line, kept to recognise `Data`. */
  private lineSoFar = '';
  /** The number of rows on the live line, or null outside a trial's rows. */
  private folded: number | null = null;
  private inData = false;
  private liveLineOpen = false;
  /** A piece of a line that may yet prove to be a row. */
  private held = '';
  private hexLine: number[] = [];

  constructor(private readonly options: DisplayOptions) {
    this.decoder = new TextDecoder(options.characterSet);
  }

  render(bytes: Uint8Array, now: Date): string {
    const stamp = this.options.timestamps ? `${DIM}${clockText(now)}${PLAIN} ` : '';
    if (this.options.hexView) return this.renderHex(bytes, stamp);
    const text = this.decoder.decode(bytes, { stream: true });
    const shown = this.options.foldRows || stamp ? this.renderLines(text, stamp) : text;
    const withCr = this.options.lfImpliesCr ? shown.replaceAll('\n', '\r\n') : shown;
    // The carriage returns that redraw the live line are ours, and imply nothing.
    return this.options.crImpliesLf
      ? withCr
          .split(ERASE_LINE)
          .map((part) => part.replace(/\r(?!\n)/g, '\r\n'))
          .join(ERASE_LINE)
      : withCr;
  }

  /** Call when bytes are skipped. Returns a line that says so. */
  skip(notice: string): string {
    const fresh = this.atLineStart && !this.liveLineOpen && this.hexLine.length === 0;
    this.decoder = new TextDecoder(this.options.characterSet);
    [this.held, this.lineSoFar, this.hexLine, this.atLineStart, this.liveLineOpen] = [
      '',
      '',
      [],
      true,
      false,
    ];
    // What was skipped may have held the `Data` line. CAN ends any escape sequence left half done.
    this.folded = this.options.foldRows ? 0 : null;
    return `\x18${fresh ? '' : '\r\n'}${DIM}[${notice}]${PLAIN}\r\n`;
  }

  private renderLines(text: string, stamp: string): string {
    const pieces = (this.held + text).match(/[^\n]*\n|[^\n]+/g) ?? [];
    this.held = '';
    let output = '';
    let lastRow = '';
    const drawLiveLine = (): void => {
      if (!lastRow) return;
      const row = lastRow.trimEnd().slice(0, FOLDED_ROW_LENGTH);
      output += `${ERASE_LINE}${stamp}${DIM}[${this.folded} ${this.folded === 1 ? 'row' : 'rows'}] ${row}${PLAIN}`;
      [lastRow, this.liveLineOpen] = ['', true];
    };
    for (const piece of pieces) {
      const mayFold = this.folded !== null && this.atLineStart;
      if (mayFold && ROW.test(piece)) [this.folded, lastRow] = [(this.folded ?? 0) + 1, piece];
      else if (mayFold && ROW_SO_FAR.test(piece)) this.held = piece;
      else {
        drawLiveLine();
        output += (this.liveLineOpen ? '\r\n' : '') + (this.atLineStart ? stamp : '') + piece;
        this.liveLineOpen = false;
        this.noteText(piece);
      }
    }
    drawLiveLine();
    return output;
  }

  private noteText(piece: string): void {
    this.lineSoFar = (this.lineSoFar + piece).slice(0, 200);
    this.atLineStart = piece.endsWith('\n');
    if (!this.atLineStart) return;
    const opens = /^data\s*$/i.test(this.lineSoFar);
    this.inData = opens || (this.inData && !/stopped|type g/i.test(this.lineSoFar));
    // The warm-up rows follow the voltage.
    const folds = this.inData || /^current voltage/i.test(this.lineSoFar);
    this.folded = folds && this.options.foldRows ? (opens ? 0 : (this.folded ?? 0)) : null;
    this.lineSoFar = '';
  }

  private renderHex(bytes: Uint8Array, stamp: string): string {
    let output = '';
    const draw = (): void => {
      const codes = this.hexLine.map((byte) => byte.toString(16).padStart(2, '0')).join(' ');
      const characters = this.hexLine.map((byte) =>
        byte >= 32 && byte < 127 ? String.fromCharCode(byte) : '.',
      );
      output += `${ERASE_LINE}${stamp}${codes.padEnd(3 * HEX_BYTES_A_LINE)} ${characters.join('')}`;
    };
    for (const byte of bytes) {
      if (this.hexLine.push(byte) < HEX_BYTES_A_LINE) continue;
      draw();
      output += '\r\n';
      this.hexLine = [];
    }
    if (this.hexLine.length > 0) draw();
    return output;
  }
}
