import { expect, it } from 'vitest';
import { BoardControl } from '../../../electron/capture/board-control';
import { DEFAULT_SESSION } from '../../../shared/link/session';
import { bytesOf, PROMPT, trialRows } from '../../support/sweep';

const ROWS = trialRows(2, { seconds: 0.1 }).map((row) => row.join(' '));
const TRIAL = ['Max command: 100.00', 'Data', ...ROWS, 'Motor stopped.'];

/** Plays a conversation, in which a string is typed and a list is printed, and then leaves. */
async function sentBy(...turns) {
  let sent = '';
  let link = { write: (bytes) => (sent += Buffer.from(bytes)) };
  const board = new BoardControl({
    session: () => DEFAULT_SESSION,
    link: () => link,
    report() {},
    onChange() {},
  });
  const plugged = link;
  for (const turn of turns) {
    if (typeof turn === 'string') board.send(Buffer.from(turn));
    else if (Array.isArray(turn)) board.watcher.push(bytesOf(turn));
    else {
      link = turn.state === 'open' ? plugged : null;
      board.onLinkState(turn.state);
    }
  }
  const before = sent;
  await board.beforeLeaving();
  return [before, sent.slice(before.length)];
}

it.each([
  ['has only just been sent g', [[PROMPT], 'g']],
  ['asks for g in other words', [["Press 'g' to start"], 'g']],
  ['answers g with numbers', ['g', ['1.5, 2, ', '-2.5, 3, ']]],
  ['was joined in the middle of a trial', [ROWS]],
  ['mentions a version between trials', [TRIAL, ['Saved with format version 2']]],
])('leaves with an s when the board %s', async (_, turns) => {
  expect((await sentBy(...turns))[1]).toBe('s');
});

it.each([
  ['is a frequency meter', [['Frequency: 50.02', 'Frequency: 50.01']]],
  ['heads its numbers with Data', [['Data', '1,2,3', '4,5,6']]],
  ['was streaming before a g was typed', [['1,2,3'], 'g', ['4,5,6']]],
  ['takes words', ['config\r', ['OK']]],
  ['has been reset', [TRIAL, ['1234 5 sinusoids version 1']]],
  ['has said that it stopped', [TRIAL, ['Stop!']]],
])('leaves without one when the board %s', async (_, turns) => {
  expect((await sentBy(...turns))[1]).toBe('');
});

it('keeps an s that is typed while the board is away, until it is back', async () => {
  expect(await sentBy(TRIAL, { state: 'waiting' }, 'xs', { state: 'open' })).toEqual(['s', '']);
});
