import { basename, join } from 'node:path';
import { InputError, messageOf } from '../../shared/common/errors';
import type { Method } from '../../shared/common/run';
import { formatBytes, utf8 } from '../../shared/common/text';
import type { LinkState } from '../../shared/link/capture-status';
import type { Session } from '../../shared/link/session';
import { Capture } from '../capture/capture';
import { logPathFor } from '../capture/log-name';
import { holdsData } from '../capture/recorder';
import { ENDING_SIGNALS } from '../capture/signals';
import { EXIT, say, UsageError } from '../command/output';
import { type SessionFlags, wantsConnection } from '../command/session-flags';
import { portChoices, systemPorts } from '../links/port-list';
import { PortLoan } from '../release/port-loan';
import { serveRelease } from '../release/server';
import { configFolder, defaultLogFolder, makeTemporaryFolder } from '../settings/places';
import { sessionFor } from '../settings/session-for';
import { SettingsStore } from '../settings/store';
import { LiveTable } from './live-table';
import type { MeasureFlags, MeasureName } from './measure-flags';
import { terminalAsk } from './prompt';
import { runMeasure } from './record-measure';

export interface RecordFlags extends MeasureFlags {
  measure?: MeasureName;
  send?: string;
  untilQuiet?: number;
  method?: Method;
  reverse?: string[];
  json?: boolean;
  show?: boolean;
  stopOnLowBattery?: boolean;
}

/** Opening the port resets an Arduino, which is deaf until it has booted and printed its banner. */
const BOOT = { longestMs: 2500, bannerOverMs: 150 };
const LOG_RETRY_MS = 1000;
const [CTRL_C, ESCAPE] = [3, 27];
const UNHEEDED =
  "Rows keep coming after s. The course's sketch reads keys only between trials. To stop it now, press the reset button or switch the robot off.";
const ESCAPES: Record<string, string> = { r: '\r', n: '\n', t: '\t', '\\': '\\' };

function afterBoot(capture: Capture): Promise<void> {
  return new Promise((resolve) => {
    let pause: NodeJS.Timeout | undefined;
    const onData = (): void => {
      clearTimeout(pause);
      pause = setTimeout(done, BOOT.bannerOverMs).unref();
    };
    const done = (): void => {
      capture.off('data', onData);
      resolve();
    };
    setTimeout(done, BOOT.longestMs).unref();
    capture.on('data', onData);
  });
}

function passStdin(capture: Capture, stop: () => void): void {
  if (process.stdin.isTTY) process.stdin.setRawMode(true);
  process.stdin.on('data', (bytes: Buffer) => {
    const interrupt = process.stdin.isTTY ? bytes.indexOf(CTRL_C) : -1;
    const keys = interrupt < 0 ? bytes : bytes.subarray(0, interrupt);
    // A lone ESC is the key. With more after it, it is an arrow or the like.
    const isEscape = process.stdin.isTTY && keys.length === 1 && keys[0] === ESCAPE;
    if (isEscape && capture.board.motors.state !== 'idle') capture.board.stop();
    else if (keys.length > 0) capture.send(keys);
    if (interrupt >= 0) stop();
  });
  // A terminal that has gone away fails its reads. Its SIGHUP ends the recording.
  process.stdin.on('error', () => {});
  process.stdin.resume();
}

/** Resolves on a signal, on the link's end, after the quiet time, or when `work` is done. Rejects on a fault of ours. */
function untilStopped(capture: Capture, flags: RecordFlags, work?: () => Promise<unknown>): Promise<void> {
  return new Promise((stop, fail) => {
    // These stay, so that a second signal cannot cut in before the motors are stopped.
    for (const signal of ENDING_SIGNALS) process.on(signal, () => stop());
    process.on('uncaughtException', fail);
    const stopIfClosed = (): void => void (capture.connection.state === 'closed' && stop());
    capture.on('status', stopIfClosed);
    stopIfClosed();
    if (process.stdin.isTTY) passStdin(capture, stop);
    void afterBoot(capture).then(() => {
      if (capture.connection.state === 'closed') return;
      if (flags.send)
        capture.send(utf8(flags.send.replace(/\\([rnt\\])/g, (_, letter: string) => ESCAPES[letter])));
      if (!process.stdin.isTTY) passStdin(capture, stop);
      work?.().then(() => stop(), fail);
      if (flags.untilQuiet === undefined) return;
      // An upload is no quiet time: the wait starts again when the port is back.
      const quiet = setTimeout(
        () => capture.connection.state === 'released' || stop(),
        1000 * flags.untilQuiet,
      ).unref();
      let state: LinkState = capture.connection.state;
      capture.on('data', () => quiet.refresh());
      capture.on('status', () => {
        if (state !== capture.connection.state) quiet.refresh();
        state = capture.connection.state;
      });
    });
  });
}

/** With nobody to pick another place, what waits in memory goes to a temporary folder. */
async function rescueHeldLog({ recorder }: Capture): Promise<void> {
  await recorder.settled();
  const log = recorder.troubledLog;
  if (!log) return;
  const lostBytes = log.holding?.lostBytes;
  await log.retry();
  if (!log.holding && !lostBytes) return;
  if (log.holding) await log.moveTo(join(makeTemporaryFolder(), basename(log.path)));
  const lost = lostBytes ? ` It lacks ${formatBytes(lostBytes)} that did not fit in memory.` : '';
  throw new InputError(
    log.holding ? 'The log could not be saved anywhere.' : `The log is saved as ${log.path}.${lost}`,
  );
}

async function withPort(session: Session, named: boolean): Promise<Session> {
  if (named) return session;
  const boards = portChoices(await systemPorts()).filter((port) => port.likelyArduino);
  if (boards.length === 1) return { ...session, protocol: 'serial', path: boards[0].path };
  throw new UsageError(
    'Say what to record, as in -serial /dev/ttyACM0, -serial simulated, -ssh pi@robot or -load NAME.',
  );
}

export async function record(sessionFlags: SessionFlags, flags: RecordFlags): Promise<void> {
  const { settings } = new SettingsStore(configFolder(), say);
  const session = await withPort(sessionFor(sessionFlags, settings), wantsConnection(sessionFlags));
  session.stopOnLowBattery ||= flags.stopOnLowBattery ?? false;
  const logPath = logPathFor(session, defaultLogFolder());
  if (session.logMode !== 'off' && session.logClash === 'ask' && holdsData(logPath)) {
    throw new InputError(`${logPath} exists. Add -logappend or -logoverwrite, or give another name.`);
  }

  const capture = new Capture(session, defaultLogFolder(), terminalAsk(sessionFlags.batch));
  let table: LiveTable | undefined;
  const read = async (from: number, to: number): Promise<Uint8Array> => {
    const { start } = capture.recorder.takes[0];
    return (await capture.recorder.read(start + from, start + to)).bytes;
  };
  let hint: string | null = null;
  capture.on('event', ({ text }) => say(text));
  capture.on('status', () => {
    const { status } = capture;
    const now = status.motors === 'unheeded' ? UNHEEDED : status.hint;
    if (now && now !== hint) say(now);
    hint = now;
  });
  capture.on('data', (bytes) => {
    if (flags.show) process.stderr.write(bytes);
    const options = {
      ...settings.analysis,
      method: flags.method ?? settings.analysis.method,
      reversed: flags.reverse,
    };
    table ??= new LiveTable(capture.recorder.takes[0], options, flags.json ?? false, read);
    table.push(bytes);
  });
  await capture.connection.connect();

  const stopServing = serveRelease(new PortLoan(capture.connection), (error) => say(messageOf(error)));
  // This timer also keeps the process alive while the link is away.
  const retrying = setInterval(() => capture.recorder.troubledLog?.retry(), LOG_RETRY_MS);
  const { measure } = flags;
  let failure: unknown = measure && new InputError(`--measure ${measure} did not run to its end.`);
  // What was measured before a refusal is still printed, and its log still saved.
  const work =
    measure &&
    ((): Promise<unknown> =>
      runMeasure(capture.board, () => table, measure, flags).then(
        (isDone) => isDone && (failure = null),
        (error) => (failure = error),
      ));
  try {
    await untilStopped(capture, flags, work);
  } finally {
    if (capture.connection.lostForGood) process.exitCode = EXIT.badInput;
    await capture.connection.disconnect();
    clearInterval(retrying);
    stopServing();
    process.stdin.destroy();
  }
  table?.end();
  await rescueHeldLog(capture);
  if (failure) throw failure;
}
