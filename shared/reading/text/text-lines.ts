import { cleanLine } from './fields';
import { detectEncoding, LineSplitter, lineText } from './lines';

export interface TextLine {
  text: string;
  number: number;
}

/** The cleaned, non-empty lines of a small text file in any encoding. */
export function textLines(bytes: Uint8Array): TextLine[] {
  const lines: TextLine[] = [];
  const splitter = new LineSplitter(
    (line) => {
      const text = line.overlong ? '' : cleanLine(lineText(line));
      if (/[^\s,;"]/.test(text)) lines.push({ text, number: line.number });
    },
    { encoding: detectEncoding(bytes), byte: 0, line: 1 },
  );
  splitter.push(bytes);
  splitter.end();
  return lines;
}
