import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, it, onTestFinished } from 'vitest';
import { Capture } from '../../../electron/capture/capture';
import { openLink } from '../../../electron/links/open-link';
import { InputError } from '../../../shared/common/errors';
import { DEFAULT_SESSION } from '../../../shared/link/session';
import { numbersIn, startBodeterm } from '../../support/cli';
import { PtyBoard } from '../../support/pty-board';
import { afterHeader, scratch } from '../../support/scratch';
import { freePort, LOOPBACK, startRelay, startSer2net, startSshd } from '../../support/servers';
import { sweepBytes } from '../../support/sweep';

const EVERY_BYTE = Buffer.from([...Array(256).keys(), 255, 255, 13, 0, 13, 10, 13]);
let sshd;
beforeAll(async () => {
  sshd = await startSshd();
});
afterAll(() => sshd.stop());

async function overRelay(server, session, flags) {
  const relay = await startRelay(server.port);
  return {
    session: { ...session, host: LOOPBACK, port: relay.port },
    flags: [...flags, '-P', String(relay.port)],
    nowhere: { port: await freePort() },
    interrupt: relay.cut,
    stop: () => [relay.stop(), server.stop?.()],
  };
}

/** Each way of reaching the same board on a pseudo-terminal. */
const WAYS = {
  serial: async (board) => ({
    session: { path: board.path },
    flags: ['-serial', board.path],
    nowhere: { path: `${board.path}-gone` },
    interrupt: () => board.unplug().then(() => board.plugIn()),
    stop() {},
  }),
  raw: async (board) =>
    overRelay(await startSer2net(board.path, 'tcp'), { protocol: 'raw' }, ['-raw', LOOPBACK]),
  telnet: async (board) =>
    overRelay(await startSer2net(board.path, 'telnet(rfc2217),tcp'), { protocol: 'telnet' }, [
      '-telnet',
      LOOPBACK,
    ]),
  ssh: (board) => {
    const remoteCommand = `socat -t0 - ${board.path},raw,echo=0`;
    const flags = [
      '-ssh',
      `${sshd.user}@${LOOPBACK}`,
      ...sshd.flags,
      '-m',
      join(scratch({ command: remoteCommand }), 'command'),
    ];
    return overRelay({ port: sshd.port }, { ...sshd.session, remoteCommand }, flags);
  },
};

describe.each(Object.keys(WAYS))('a %s link', (name) => {
  let board, way, capture;
  beforeEach(async () => {
    board = await new PtyBoard().plugIn();
    way = await WAYS[name](board);
    capture = new Capture({ ...DEFAULT_SESSION, ...way.session }, scratch());
  });
  afterEach(async () => {
    await capture.connection.disconnect();
    way.stop();
    await board.unplug();
  });
  const log = () => afterHeader(readFileSync(capture.status.takes[0].logPath));

  /** A bridge opens its serial port a moment after it accepts, and drops what came before. */
  async function untilThrough(send = (bytes) => capture.send(bytes)) {
    board.received = '';
    await expect.poll(() => [send(Buffer.from('.')), board.received][1], { interval: 150 }).toContain('.');
    send(Buffer.from('!'));
    await expect.poll(() => board.received).toContain('!');
    board.received = '';
  }

  it('carries every byte unchanged both ways, and logs what it receives', async () => {
    await capture.connection.connect();
    await untilThrough();
    capture.send(EVERY_BYTE);
    await board.send(Buffer.concat([EVERY_BYTE, sweepBytes([2, 3])]));
    await expect.poll(() => board.received).toBe(EVERY_BYTE.toString('latin1'));
    await expect.poll(() => log().length).toBe(board.sent.length);
    expect([log().equals(board.sent), capture.events.filter(({ level }) => level === 'error')]).toEqual([
      true,
      [],
    ]);
  });

  it('comes back after a loss, and after a release, into the same log', async () => {
    await capture.connection.connect();
    const connections = () => capture.events.filter(({ text }) => text.startsWith('Connected')).length;
    const breaks = [
      () => way.interrupt(),
      () =>
        capture.connection
          .release()
          .then(() => new Promise((r) => setTimeout(r, 500)))
          .then(() => capture.connection.resume()),
    ];
    for (const [index, interrupt] of [...breaks, () => {}].entries()) {
      await expect.poll(connections).toBeGreaterThan(index);
      await untilThrough();
      await board.send(`part ${index}\r\n`);
      await expect.poll(() => log().toString()).toBe(board.sent.toString());
      await interrupt();
    }
  });

  it('gets all that was written out before it closes, while rows pour in', async () => {
    const warnings = [];
    const events = { onData() {}, onEnd() {}, onWarning: (text) => warnings.push(text) };
    const link = await openLink(capture.session, events);
    await untilThrough((bytes) => link.write(bytes));
    const pouring = setInterval(() => board.send('1000 255 12 34\r\n'.repeat(20)), 1);
    onTestFinished(() => clearInterval(pouring));
    await expect.poll(() => board.parts.length).toBeGreaterThan(20);
    for (const text of ['x'.repeat(20_000), 'y', 's']) link.write(Buffer.from(text));
    await Promise.all([link.close(), link.close()]);
    await expect.poll(() => board.received.slice(-3)).toBe('xys');
    expect([board.received.length, warnings]).toEqual([20_002, []]);
  });

  it('closes even when the board takes nothing, and says that bytes were left', async () => {
    const warnings = [];
    const events = { onData() {}, onEnd() {}, onWarning: (text) => warnings.push(text) };
    const link = await openLink(capture.session, events);
    await untilThrough((bytes) => link.write(bytes));
    board.socat.kill('SIGSTOP');
    // More than the buffers along the way can hold.
    link.write(Buffer.alloc({ serial: 1, ssh: 4 }[name] * 2 ** 20 || 16 * 2 ** 20, 'x'));
    await link.close();
    expect(warnings).toEqual([expect.stringContaining('could not be sent')]);
  });

  it('says why it cannot be opened, and makes no log', async () => {
    Object.assign(capture.session, way.nowhere);
    const error = await capture.connection.connect().catch((caught) => caught);
    expect([error instanceof InputError, error.message]).toEqual([
      true,
      expect.stringMatching(/not found|refused the connection/),
    ]);
    expect(capture.status).toMatchObject({ state: 'closed', takes: [] });
  });

  it('is recorded from its flags', async () => {
    const record = startBodeterm(['record', ...way.flags, '--send', 'g', '--until-quiet', '2'], scratch());
    await expect.poll(() => board.received).toBe('g');
    await board.send(sweepBytes([2, 3]));
    expect([await record.ended, numbersIn(record.stdout).map(([hz]) => hz)]).toEqual([0, [2, 3]]);
  });
});
