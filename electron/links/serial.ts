import { existsSync, realpathSync, statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { SerialPort } from 'serialport';
import { InputError } from '../../shared/errors';
import type { Session } from '../../shared/session';
import { BREAK_MS, type ControlLines, type Link, type LinkEvents } from './link';
import { portHolders } from './port-holders';
import { findSameBoard, systemPorts } from './port-list';
import { explainOpenFailure, settingsNotTaken, unsupportedSetting } from './serial-faults';

const WATCH_MS = 500;
/** A receiver copes with a speed that is this far off, and no more. */
const BAUD_TOLERANCE = 0.03;
const isLinux = process.platform === 'linux';

async function openPort(session: Session): Promise<SerialPort> {
  const { path, baudRate, dataBits, stopBits, parity, flowControl } = session;
  if (!path) throw new InputError('No port is chosen. Pick one, or the simulated robot.');
  const unsupported = unsupportedSetting(session, process.platform);
  if (unsupported) throw new InputError(unsupported);
  if (process.platform !== 'win32' && existsSync(path) && !statSync(path).isCharacterDevice()) {
    throw new InputError(`${path} is not a serial port. To analyse a log, open it as a file.`);
  }
  const software = flowControl === 'xon-xoff';
  const flow = { xon: software, xoff: software, rtscts: flowControl === 'rts-cts' };
  const port = new SerialPort({ path, baudRate, dataBits, stopBits, parity, ...flow, autoOpen: false });
  try {
    await promisify(port.open.bind(port))();
    return port;
  } catch (error) {
    throw new InputError(await explainOpenFailure(path, error, process.platform));
  }
}

/**
 * An unplug during streaming can raise no event: the port stays "open" and spins on empty reads.
 * So whenever the stream pauses, the device is asked whether it is still there.
 */
function watchForSilentUnplug(port: SerialPort, onGone: () => void): NodeJS.Timeout {
  let heard = false;
  port.on('data', () => {
    heard = true;
  });
  return setInterval(() => {
    if (!heard && isLinux) port.port?.getBaudRate().catch(onGone);
    else if (!heard && process.platform === 'darwin' && !existsSync(port.path)) onGone();
    heard = false;
  }, WATCH_MS);
}

async function speedNotTaken(port: SerialPort, baudRate: number): Promise<string[]> {
  const actual = isLinux ? await port.port?.getBaudRate().catch(() => undefined) : undefined;
  const off = actual && Math.abs(actual.baudRate / baudRate - 1) > BAUD_TOLERANCE;
  return off ? [`${baudRate} baud (it offers ${actual.baudRate})`] : [];
}

export async function openSerial(session: Session, events: LinkEvents): Promise<Link> {
  const { path } = session;
  const port = await openPort(session);
  // A pseudo-terminal has no wire, so framing means nothing to it, and its maker always holds it open.
  const isDevice = isLinux && existsSync(path) && !realpathSync(path).startsWith('/dev/pts/');
  let ended = false;
  let lines: ControlLines = { dtr: true, rts: true };

  const close = async (): Promise<void> => {
    ended = true;
    clearInterval(watchdog);
    if (port.isOpen) await new Promise((resolve) => port.close(resolve));
  };
  const onGone = (): void => {
    if (ended) return;
    void close().then(() => events.onEnd(`${path} was unplugged.`, true));
  };
  port.on('data', events.onData).on('error', onGone).on('close', onGone);
  const watchdog = watchForSilentUnplug(port, onGone);
  const portsAtOpen = systemPorts();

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
  return {
    label: path,
    write: (bytes) => {
      if (!ended) port.write(bytes);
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
      const before = await portsAtOpen;
      const now = findSameBoard(
        path,
        before,
        before.some((old) => old.path === path) ? await systemPorts() : [],
      );
      return now === null ? null : { path: now };
    },
  };
}
