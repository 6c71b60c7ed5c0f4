import type { Settings } from '../../shared/app/settings';
import { GO_KEY } from '../../shared/common/course';
import { printable } from '../../shared/common/text';
import type { Session } from '../../shared/link/session';
import { Capture } from '../capture/capture';
import { OVER_AFTER_MS } from '../capture/motors';
import { ENDING_SIGNALS } from '../capture/signals';
import { EXIT, say, UsageError } from '../command/output';
import { type SessionFlags, setTarget } from '../command/session-flags';
import { blocking } from '../files/disk-work';
import { PortLoan } from '../release/port-loan';
import { serveRelease } from '../release/server';
import { configFolder, defaultLogFolder } from '../settings/places';
import { findSession, serverSession, sessionFor } from '../settings/session-for';
import { SettingsStore } from '../settings/store';
import { terminalAsk } from './prompt';

/** The first word is a host, a serial port or a saved session, unless `-load` has named one. */
function sessionOf(words: string[], flags: SessionFlags, settings: Settings): [Session, command: string[]] {
  const loaded = flags.load === undefined ? null : sessionFor({ ...flags, given: {} }, settings);
  if (loaded && (loaded.protocol === 'serial' ? loaded.path : loaded.host))
    return [sessionFor(flags, settings), words];
  const [target, ...command] = words;
  if (target === undefined)
    throw new UsageError('Say where to connect, as in pi@robot, -serial COM3 or -load NAME.');
  const saved = blocking(findSession(target, settings))?.session;
  if ((flags.changes.protocol ?? saved?.protocol ?? 'ssh') === 'ssh')
    return [blocking(serverSession(target, flags, settings)), command];
  if (saved) flags.load = target;
  else setTarget(flags, target);
  return [sessionFor(flags, settings), command];
}

/** The end of the input is passed on too, but never to a robot, which could then not be sent s. */
function passInput(capture: Capture): void {
  let waitMs = 0;
  const end = (): unknown => capture.board.motors.takesGo || capture.connection.link?.endInput?.();
  process.stdin
    .on('data', (bytes: Buffer) => {
      if (bytes.includes(GO_KEY)) waitMs = OVER_AFTER_MS;
      capture.send(bytes);
    })
    .on('end', () => setTimeout(end, waitMs).unref())
    .on('error', () => {});
}

/** A board may be at the other end, so it goes through a capture, which stops a sweep before it leaves. */
async function plinkToBoard(session: Session, flags: SessionFlags): Promise<number> {
  const capture = new Capture({ ...session, reconnect: false }, defaultLogFolder(), terminalAsk(flags.batch));
  const { connection } = capture;
  capture.on('event', ({ level, text }) => level === 'info' || say(text));
  capture.on('data', (bytes) => process.stdout.write(bytes));
  await connection.connect();
  const stopServing = serveRelease(new PortLoan(connection), () => {});
  // While the port is lent out, nothing else keeps the process alive.
  const alive = setInterval(() => {}, 60_000);
  await new Promise<void>((stop) => {
    for (const signal of ENDING_SIGNALS) process.on(signal, () => stop());
    process.stdout.once('error', stop);
    const stopIfClosed = (): void => void (connection.state === 'closed' && stop());
    capture.on('status', stopIfClosed);
    stopIfClosed();
    passInput(capture);
  });
  clearInterval(alive);
  await connection.disconnect();
  await capture.recorder.settled();
  stopServing();
  return connection.lostForGood ? EXIT.badInput : EXIT.ok;
}

/** As Plink: a link on stdin and stdout, with no analysis, and no log unless a flag asks for one. */
export async function plink(words: string[], flags: SessionFlags): Promise<void> {
  const [found, command] = sessionOf(words, flags, new SettingsStore(configFolder(), say).settings);
  const session: Session = { ...found, logMode: flags.changes.logMode ?? 'off' };
  if (session.protocol === 'ssh') {
    if (command.length > 0) session.remoteCommand = command.join(' ');
    // As in Plink, a saved session's own command has a terminal.
    else if (!flags.changes.remoteCommand && session.remoteTerminal === 'auto')
      session.remoteTerminal = 'always';
    process.exitCode = await (await import('./plink-ssh')).plinkOverSsh(session, flags);
  } else if (command.length > 0)
    throw new UsageError(`"${printable(command[0])}" is not expected here. Only SSH runs a command.`);
  else process.exitCode = await plinkToBoard(session, flags);
}
