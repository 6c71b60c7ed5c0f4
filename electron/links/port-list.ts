import { readdir } from 'node:fs/promises';
import { printable } from '../../shared/common/text';
import { type PortChoice, SIMULATED_PATH } from '../../shared/link/capture-status';

export interface PortInfo {
  path: string;
  manufacturer?: string;
  serialNumber?: string;
  vendorId?: string;
  productId?: string;
}

const NANO_EVERY = '2341:0058';

/** By USB vendor and product, or by vendor alone. The last three are the USB chips on clones. */
const BOARDS: Record<string, string | undefined> = {
  [NANO_EVERY]: 'Arduino Nano Every',
  '2341:0043': 'Arduino Uno',
  '2341:0042': 'Arduino Mega 2560',
  '2341': 'Arduino',
  '2a03': 'Arduino',
  '1a86': 'CH340 USB serial',
  '0403': 'FTDI USB serial',
  '10c4': 'CP210x USB serial',
};

export async function systemPorts(): Promise<PortInfo[]> {
  try {
    const { SerialPort } = await import('serialport');
    return await SerialPort.list();
  } catch {
    // On Linux the list needs udevadm. Without it the ports still work, only their names are unknown.
    const names = process.platform === 'linux' ? await readdir('/dev') : [];
    return names.filter((name) => /^tty(ACM|USB)\d+$/.test(name)).map((name) => ({ path: `/dev/${name}` }));
  }
}

function usbId({ vendorId, productId }: PortInfo): string {
  return `${vendorId}:${productId}`.toLowerCase();
}

export function isNanoEvery(port: PortInfo): boolean {
  return usbId(port) === NANO_EVERY;
}

/** macOS has two names for each port. The list gives `/dev/tty.*`, and most other programs use `/dev/cu.*`. */
export function namesOfPort(path: string, platform: string = process.platform): string[] {
  const device = platform === 'darwin' && /^\/dev\/(?:tty|cu)\.(.+)/.exec(path)?.[1];
  return device ? [`/dev/tty.${device}`, `/dev/cu.${device}`] : [path];
}

/** The entry for a port that may have been typed under its other name, or as `com3` or `\\.\COM3`. */
export function listedPort(
  path: string,
  ports: PortInfo[],
  platform: string = process.platform,
): PortInfo | undefined {
  const names =
    platform === 'win32' ? [path.replace(/^\\\\\.\\/, '').toUpperCase()] : namesOfPort(path, platform);
  return ports.find((port) => names.includes(port.path));
}

/** Arduinos first, then their clones, then other ports, then the simulated robot. */
export function portChoices(ports: PortInfo[]): PortChoice[] {
  const choices = ports.map((port) => {
    const board = BOARDS[usbId(port)] ?? BOARDS[usbId(port).slice(0, 4)];
    const name = board ?? port.manufacturer;
    const likelyArduino = board !== undefined || /tty(ACM|USB)|usb(modem|serial)/.test(port.path);
    const label = printable(name ? `${name} (${port.path})` : port.path, 80);
    return { path: port.path, label, likelyArduino };
  });
  const rank = (choice: PortChoice): number =>
    choice.label.startsWith('Arduino') ? 0 : choice.likelyArduino ? 1 : 2;
  choices.sort((a, b) => rank(a) - rank(b) || a.path.localeCompare(b.path, 'en', { numeric: true }));
  return [...choices, { path: SIMULATED_PATH, label: 'Simulated robot', likelyArduino: false }];
}

/** Where the board that was at `path` among the ports `before` is now. Never another board's port. */
export function findSameBoard(path: string, before: PortInfo[], now: PortInfo[]): string | null {
  const board = before.find((port) => port.path === path);
  if (!board?.vendorId) return path;
  const alike = now.filter(
    (port) => usbId(port) === usbId(board) && port.serialNumber === board.serialNumber,
  );
  if (alike.some((port) => port.path === path)) return path;
  // Clones have no serial number, so one that was there all along is some other board.
  const arrived = alike.filter(
    (port) =>
      !before.some(
        (old) =>
          old.path === port.path && usbId(old) === usbId(port) && old.serialNumber === port.serialNumber,
      ),
  );
  return arrived.length === 1 ? arrived[0].path : null;
}
