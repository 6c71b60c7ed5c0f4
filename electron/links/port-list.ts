import { readdirSync } from 'node:fs';
import { type PortChoice, SIMULATED_PATH } from '../../shared/capture-status';
import { printable } from '../../shared/text';

export interface PortInfo {
  path: string;
  manufacturer?: string;
  serialNumber?: string;
  vendorId?: string;
  productId?: string;
}

/** By USB vendor and product, or by vendor alone. The last three are the USB chips on clones. */
const BOARDS: Record<string, string | undefined> = {
  '2341:0058': 'Arduino Nano Every',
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
    const names = process.platform === 'linux' ? readdirSync('/dev') : [];
    return names.filter((name) => /^tty(ACM|USB)\d+$/.test(name)).map((name) => ({ path: `/dev/${name}` }));
  }
}

function usbId({ vendorId, productId }: PortInfo): string {
  return `${vendorId}:${productId}`.toLowerCase();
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
