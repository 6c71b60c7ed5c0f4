import { execFileSync } from 'node:child_process';
import { createServer } from 'node:net';
import fc from 'fast-check';
import { expect, it, onTestFinished } from 'vitest';
import { openTelnet } from '../../../electron/links/telnet';
import { TelnetProtocol } from '../../../electron/links/telnet-protocol';
import { DEFAULT_SESSION } from '../../../shared/link/session';
import { PtyBoard } from '../../support/pty-board';
import { LOOPBACK, listening, startSer2net } from '../../support/servers';

async function open(port, changes = {}) {
  const seen = { data: '', warnings: [] };
  const events = {
    onData: (bytes) => (seen.data += Buffer.from(bytes).toString('hex')),
    onEnd() {},
    onWarning: (text) => seen.warnings.push(text),
  };
  const link = await openTelnet(
    { ...DEFAULT_SESSION, protocol: 'telnet', host: LOOPBACK, port, ...changes },
    events,
  );
  onTestFinished(link.close);
  return { link, seen };
}

/** A server that says this, in hexadecimal, and keeps what it hears. */
async function scriptedServer(hex) {
  const state = { heard: '' };
  const server = createServer((socket) =>
    socket.on('data', (bytes) => (state.heard += bytes.toString('hex'))).write(Buffer.from(hex, 'hex')),
  );
  onTestFinished(() => void server.close());
  return Object.assign(state, { port: await listening(server) });
}

it("sets a real bridge's speed and framing, at once and later", async () => {
  const board = await new PtyBoard().plugIn();
  const bridge = await startSer2net(board.path, 'telnet(rfc2217),tcp');
  onTestFinished(() => [bridge.stop(), board.unplug()][1]);
  const stty = () => execFileSync('stty', ['-F', board.path, '-a'], { encoding: 'utf8' });
  const { link, seen } = await open(bridge.port, { stopBits: 2 });
  await expect.poll(stty).toMatch(/speed 1000000.* cstopb/s);
  await link.setBaudRate(57_600);
  expect([stty(), seen.warnings]).toEqual([expect.stringContaining('speed 57600'), []]);
});

it('negotiates, tells its window size and type, and sends a plain break', async () => {
  // DO window size, DO terminal type, send it, DO and WILL an unknown option, DONT com port, then "a CR NUL b IAC IAC".
  const server = await scriptedServer(
    'fffd1f' + 'fffd18' + 'fffa1801fff0' + 'fffd63' + 'fffb63' + 'fffe2c' + '610d0062ffff',
  );
  const { link, seen } = await open(server.port);
  await expect.poll(() => seen.data).toBe('610d62ff');
  link.resize({ columns: 255, rows: 300 });
  link.write(Buffer.from('x\r'));
  await link.sendBreak();
  const answers = [
    'fffa1f00500018fff0',
    `fffa1800${Buffer.from('XTERM').toString('hex')}fff0`,
    'fffc63',
    'fffe63',
  ];
  await expect
    .poll(() => server.heard)
    .toMatch(new RegExp(`${answers.join('')}fffa1f00ffff012cfff0780d00fff3$`));
  await expect(link.setLines({ dtr: false, rts: true })).rejects.toThrow(/RFC 2217/);
});

it('tells the terminal type and the variables that were set', async () => {
  // DO terminal type, send it, DO environment, send it.
  const server = await scriptedServer('fffd18' + 'fffa1801fff0' + 'fffd27' + 'fffa2701fff0');
  await open(server.port, { terminalType: 'vt100', environment: 'USER=me A=b' });
  const hex = (text) => Buffer.from(text).toString('hex');
  const answers = `fffa1800${hex('VT100')}fff0fffa270000${hex('USER')}01${hex('me')}03${hex('A')}01${hex('b')}fff0`;
  await expect.poll(() => server.heard).toContain(answers);
});

it('sets DTR and break through RFC 2217, and reports a speed that the bridge did not take', async () => {
  const server = await scriptedServer('fffd2c' + 'fffa2c6500002580fff0');
  const { link, seen } = await open(server.port);
  await expect.poll(() => seen.warnings).toEqual([expect.stringContaining('did not confirm 1000000 baud')]);
  await link.setLines({ dtr: false, rts: true });
  await link.sendBreak();
  await expect.poll(() => server.heard).toMatch(/fffa2c0509fff0fffa2c050bfff0fffa2c0505fff0fffa2c0506fff0$/);
});

it('reads any bytes the same way however they are cut', () => {
  const run = (chunks) => {
    const sent = [];
    const telnet = new TelnetProtocol(
      { send: (bytes) => sent.push(...bytes), onEnabled() {}, onSubnegotiation() {} },
      [0, 31],
      [0, 1],
    );
    return [chunks.flatMap((chunk) => [...telnet.receive(Uint8Array.from(chunk))]), sent];
  };
  const chunks = fc.array(
    fc.array(fc.constantFrom(255, 255, 254, 253, 252, 251, 250, 240, 0, 1, 13, 31, 65)),
  );
  fc.assert(
    fc.property(chunks, (cut) => void expect(run(cut)).toEqual(run([cut.flat()]))),
    { seed: 9, numRuns: 500 },
  );
});
