import { access, realpath, stat } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { SerialPort } from 'serialport';
import { InputError } from '../../shared/common/errors';
import type { Session } from '../../shared/link/session';
import { speedQuirk } from './board-quirks';
import { BREAK_MS, type ControlLines, type Link, type LinkEvents, unsentWarning } from './link';
import { portHolders } from './port-holders';
import { findSameBoard, listedPort, systemPorts } from './port-list';
import { explainOpenFailure, settingsNotTaken, unsupportedSetting } from './serial-faults';
import { readDirectly } from './serial-reader';
import { SerialWriter } from './serial-writer';

const WATCH_MS = 500;
const WAKE_MS = 4;
/** A receiver copes with a speed that is this far off, and no more. */
const BAUD_TOLERANCE = 0.03;
const isLinux = process.platform === 'linux';

async function openPort(session: Session): Promise<SerialPort> {
  const { path, baudRate, dataBits, stopBits, parity, flowControl } = session;
  if (!path) throw new InputError('No port is chosen. Pick one, or the simulated robot.');
  const unsupported = unsupportedSetting(session, process.platform);
  if (unsupported) throw new InputError(unsupported);
  const stats = process.platform === 'win32' ? null : await stat(path).catch(() => null);
  if (stats && !stats.isCharacterDevice()) {
    throw new InputError(`${path} is not a serial port. To analyse a log, open it as a file.`);
  }
  const software = flowControl === 'xon-xoff';
  const flow = { xon: software, xoff: software, rtscts: flowControl === 'rts-cts' };
  // On Windows `hupcl` is what raises DTR, without which a Nano Every does not take the speed.
  const port = new SerialPort({
    path,
    baudRate,
    dataBits,
    stopBits,
    parity,
    ...flow,
    hupcl: true,
    autoOpen: false,
  });
  try {
    await promisify(port.open.bind(port))();
    if (isLinux) readDirectly(port);
    return port;
  } catch (error) {
    throw new InputError(await explainOpenFailure(path, error, process.platform));
  }
}

/**
 * On macOS an unplug during streaming can raise no event: the port stays "open" and spins on empty reads.
 * So whenever the stream pauses, the device is looked for.
 */
function watchForSilentUnplug(port: SerialPort, onGone: () => void): NodeJS.Timeout | undefined {
  if (process.platform !== 'darwin') return undefined;
  let heard = false;
  port.on('data', () => {
    heard = true;
  });
  return setInterval(() => {
    if (!heard) access(port.path).catch(onGone);
    heard = false;
  }, WATCH_MS);
}

/** Since Node 26.4 a waiting read goes on only when some timer fires (node-serialport#3148). */
function keepReadsPrompt(): NodeJS.Timeout | undefined {
  return Number.parseInt(process.versions.node, 10) >= 26
    ? setInterval(() => {}, WAKE_MS).unref()
    : undefined;
}

async function speedNotTaken(port: SerialPort, baudRate: number): Promise<string[]> {
  const actual = isLinux ? await port.port?.getBaudRate().catch(() => undefined) : undefined;
  const off = actual && Math.abs(actual.baudRate / baudRate - 1) > BAUD_TOLERANCE;
  return off ? [`${baudRate} baud (it offers ${actual.baudRate})`] : [];
}

export async function openSerial(session: Session, events: LinkEvents): Promise<Link> {
  const { path } = session;
  // A pseudo-terminal has no wire, so framing means nothing to it, and its maker always holds it open.
  const isDevice = isLinux && !(await realpath(path).catch(() => path)).startsWith('/dev/pts/');
  const port = await openPort(session);
  const writer = new SerialWriter(port);
  let ended = false;
  let lines: ControlLines = { dtr: true, rts: true };
  let closing: Promise<void> | undefined;

  const shut = async (drains: boolean): Promise<void> => {
    ended = true;
    clearInterval(watchdog);
    if (drains && !(await writer.drain())) events.onWarning(unsentWarning(path));
    if (port.isOpen) await new Promise((resolve) => port.close(resolve));
    clearInterval(waker);
  };
  const close = (): Promise<void> => (closing ??= shut(true));
  const onGone = (): void => {
    if (ended) return;
    closing = shut(false);
    void closing.then(() => events.onEnd(`${path} was unplugged.`, true));
  };
  port.on('data', events.onData).on('error', onGone).on('close', onGone);
  const watchdog = watchForSilentUnplug(port, onGone);
  const waker = keepReadsPrompt();
  const portsAtOpen = systemPorts();
  const board = portsAtOpen.then((ports) => listedPort(path, ports));

  const refused = isDevice
    ? [...(await speedNotTaken(port, session.baudRate)), ...(await settingsNotTaken(session))]
    : [];
  if (refused.length > 0) {
    await close();
    throw new InputError(`${path} cannot do ${refused.join(' or ')}. Choose other settings.`);
  }
  // The lock is only advisory, and a second reader would take bytes that then miss the log.
  void (isDevice ? portHolders(path) : Promise.resolve([])).then((holders) => {
    if (holders.length)
      events.onWarning(`${path} is also open in ${holders.join(', ')}, which can steal bytes. Close that.`);
  });

  // Every call names all three flags, as the library resets those it is not given.
  const set = (brk: boolean): Promise<void> =>
    new Promise((resolve, reject) =>
      port.set({ ...lines, brk }, (error) =>
        error
          ? reject(new InputError(`${path} has no control lines, so it cannot set DTR, RTS or break.`))
          : resolve(),
      ),
    );
  // Windows opens a port with RTS off, unlike the other systems and PuTTY, and some boards then stay silent.
  if (process.platform === 'win32' && session.flowControl !== 'rts-cts') await set(false).catch(() => {});
  void board.then((listed) => {
    const quirk = speedQuirk(listed, session.baudRate, true);
    if (quirk) events.onWarning(quirk);
  });
  return {
    label: path,
    write: (bytes) => {
      if (!ended) writer.write(bytes);
    },
    close,
    setLines: (wanted) => {
      lines = wanted;
      return set(false);
    },
    sendBreak: async () => {
      await set(true);
      await sleep(BREAK_MS);
      await set(false);
    },
    setBaudRate: async (baudRate) => {
      const quirk = speedQuirk(await board, baudRate, lines.dtr);
      if (quirk) throw new InputError(quirk);
      const before = port.baudRate;
      const update = promisify(port.update.bind(port));
      const failure = await update({ baudRate }).then(
        () => speedNotTaken(port, baudRate),
        () => [`${baudRate} baud`],
      );
      if (failure.length === 0) return;
      await update({ baudRate: before });
      throw new InputError(`${path} cannot do ${failure[0]}. It stays at ${before}.`);
    },
    findAgain: async () => {
      const listed = await board;
      if (!listed) return { path };
      const now = findSameBoard(listed.path, await portsAtOpen, await systemPorts());
      return now === null ? null : { path: now === listed.path ? path : now };
    },
  };
}
