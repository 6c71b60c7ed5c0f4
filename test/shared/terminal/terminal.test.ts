import { expect, it } from 'vitest';
import { encodeText } from '../../../shared/link/character-set';
import { DEFAULT_SESSION } from '../../../shared/link/session';
import { bellLimiter } from '../../../shared/terminal/bell';
import { Display } from '../../../shared/terminal/display';
import { Keyboard } from '../../../shared/terminal/keyboard';

function shown(options, bytes) {
  const display = new Display({ ...DEFAULT_SESSION, ...options });
  return [...Buffer.from(bytes)].map((byte) => display.render(Uint8Array.of(byte), new Date())).join('');
}

it('adds implicit line ends', () => {
  expect([shown({ lfImpliesCr: true }, 'a\nb'), shown({ crImpliesLf: true }, 'a\rb')]).toEqual([
    'a\r\nb',
    'a\r\nb',
  ]);
});

it('decodes and encodes the chosen character set', () => {
  expect([shown({}, 'é€'), shown({ characterSet: 'koi8-r' }, [0xc4, 0xc1])]).toEqual(['é€', 'да']);
  expect([...encodeText('да€', 'koi8-r')]).toEqual([0xc4, 0xc1, 63]);
});

it('folds only rows inside a trial, a byte at a time', () => {
  const text = shown({}, '1 2\r\nData\r\n10 -1\r\n20 -2\r\noops\r\n30 -3\r\nMotor stopped.\r\n3 4\r\n');
  // What is left on each line once it has been redrawn.
  const lines = text
    .split('\r\n')
    .map((line) => line.split('\x1b[K').at(-1).replaceAll('\x1b[90m', '').replaceAll('\x1b[39m', ''));
  expect(lines).toEqual([
    '1 2',
    'Data',
    '[2 rows] 20 -2',
    'oops',
    '[3 rows] 30 -3',
    'Motor stopped.',
    '3 4',
    '',
  ]);
});

it('sends the chosen Backspace and Enter, and echoes them if asked', () => {
  const options = { ...DEFAULT_SESSION, backspaceSends: 'bs', enterSends: 'lf', localEcho: true };
  expect(new Keyboard().press('a\x7f\x1b[A\r', options)).toEqual({ send: 'a\b\x1b[A\n', echo: 'a\b \b\r\n' });
});

it('edits within a line and by words', () => {
  const options = { ...DEFAULT_SESSION, lineEditing: true };
  expect(new Keyboard().press('one two \x17ac\x1b[Db\x1b[H>\r\x1b[A\x15x\r', options).send).toBe(
    '>one abc\rx\r',
  );
});

it('silences an overloaded bell until it has been quiet', () => {
  expect([0, 100, 200, 300, 400, 500, 4000, 8000, 13_100].map(bellLimiter())).toEqual([
    true,
    true,
    true,
    true,
    true,
    false,
    false,
    false,
    true,
  ]);
});
