import { describe, expect, it, onTestFinished } from 'vitest';
import { CLI, startBodeterm, started } from '../../support/cli';
import { CourseBoard } from '../../support/course-board';
import { scratch } from '../../support/scratch';

/** `socat` gives the command a terminal, and relays our pipes to it. */
function atTerminal(words, home) {
  const command = [process.execPath, CLI, ...words].join(' ');
  return started('socat', ['STDIO', `EXEC:${command},pty,setsid,ctty,stderr`], home);
}

async function recording(words = [], start = startBodeterm) {
  const board = await new CourseBoard().plugIn();
  const home = scratch();
  const record = start(['record', '-serial', board.path, '--show', ...words], home);
  onTestFinished(async () => {
    record.child.kill('SIGKILL');
    await board.unplug();
  });
  const said = () => record.stdout + record.stderr;
  await expect.poll(said).toContain('Logging to');
  await board.boot();
  return { board, home, record, said };
}

async function sweeping(words = [], start = startBodeterm) {
  const all = await recording(['--send', 'g', ...words], start);
  await expect.poll(all.said).toMatch(/Data\s+\d/);
  return all;
}

describe.each(['SIGINT', 'SIGTERM', 'SIGHUP'])('on %s', (signal) => {
  it('sends s during a trial, and says that the motors may run to its end', async () => {
    const { board, record } = await sweeping();
    record.child.kill(signal);
    await expect.poll(() => board.received).toBe('gs');
    // An impatient second one must not kill it before the log is closed.
    record.child.kill(signal);
    expect(await record.ended).toBe(0);
    expect(record.stderr).toContain('may still be running, until its trial ends');
  });

  it('stops a board between trials', async () => {
    const { board, record, said } = await sweeping();
    await board.endTrial();
    await expect.poll(said).toContain('Motor stopped');
    record.child.kill(signal);
    await expect.poll(() => board.phase).toBe('idle');
  });
});

it('stops a board whose pause between trials outlasts --until-quiet', async () => {
  const { board, record } = await sweeping(['--until-quiet', '1']);
  await board.endTrial();
  expect(await record.ended).toBe(0);
  await expect.poll(() => board.phase).toBe('idle');
});

it('stops a board for bodeterm release, before the command runs', async () => {
  const { board, home } = await sweeping();
  const upload = startBodeterm(['release', '--', 'cat'], home);
  await expect.poll(() => board.received).toBe('gs');
  upload.child.stdin.end();
  expect(await upload.ended).toBe(0);
});

it('sends no s to a device that never began a sweep, or whose sweep is over', async () => {
  for (const lines of [
    ['1,2,3', '4,5,6'],
    ['Go!', 'Trial 1 of 1', 'Data', 'Motor stopped.', 'Sweep done.'],
  ]) {
    const { board, record, said } = await recording();
    await board.print(...lines);
    await expect.poll(said).toContain(lines.at(-1));
    record.child.stdin.write('x');
    await expect.poll(() => board.received).toBe('x');
    record.child.kill();
    await record.ended;
    await board.unplug();
    expect(board.received).toBe('x');
  }
});

it.each([
  ['Ctrl+C', 'gs', '\x03'],
  ['Esc', 'gs', '\x1b'],
  ['keys and Ctrl+C in one read', 'gxs', 'xs\x03g'],
])('stops on %s at a terminal', async (_, received, keys) => {
  const { board, record } = await sweeping([], atTerminal);
  record.child.stdin.write(keys);
  await expect.poll(() => board.received).toBe(received);
});

it('says when rows keep coming after s', async () => {
  const { record } = await sweeping();
  record.child.stdin.write('s');
  await expect.poll(() => record.stderr).toContain('Rows keep coming after s');
});

it('goes on with a closed stderr, and still stops the board', async () => {
  const { board, record } = await sweeping();
  record.child.stderr.destroy();
  await expect.poll(() => board.row).toBeGreaterThan(600);
  await board.endTrial();
  await expect.poll(() => record.stdout).toContain('2.0000000e+00');
  record.child.kill();
  await expect.poll(() => board.phase).toBe('idle');
});

it('says that the motors may be running after an unplug between trials, and stops them once it is back', async () => {
  const { board, record, said } = await sweeping();
  await board.endTrial();
  await expect.poll(said).toContain('Motor stopped');
  await board.unplug();
  await expect.poll(said).toContain('the motors may still be running');
  await board.plugIn();
  await expect.poll(() => said().split('Connected to').length).toBe(3);
  record.child.kill();
  await expect.poll(() => board.phase).toBe('idle');
});
