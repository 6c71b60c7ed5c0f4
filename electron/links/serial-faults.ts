import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { messageOf } from '../../shared/common/errors';
import type { Session } from '../../shared/link/session';
import { portHolders } from './port-holders';

/** Why this system cannot use these settings, or null. The serial library would change them in silence. */
export function unsupportedSetting(session: Session, platform: string): string | null {
  const { parity, stopBits, dataBits, flowControl } = session;
  if (flowControl === 'dsr-dtr') return 'DSR/DTR flow control is not available. Choose another kind.';
  if (platform === 'win32') {
    const clash = stopBits !== 1 && (stopBits === 1.5) !== (dataBits === 5);
    return clash ? `Windows cannot use ${stopBits} stop bits with ${dataBits} data bits.` : null;
  }
  if (parity === 'mark' || parity === 'space')
    return `Only Windows offers ${parity} parity. Choose none, odd or even.`;
  return stopBits === 1.5 ? 'Only Windows offers 1.5 stop bits. Choose 1 or 2.' : null;
}

/** The settings that an open Linux port's driver did not take, going by `stty`. */
export async function settingsNotTaken({
  path,
  dataBits,
  parity,
  stopBits,
  flowControl,
}: Session): Promise<string[]> {
  const wanted = [
    dataBits !== 8 && [`cs${dataBits}`, `${dataBits} data bits`],
    parity !== 'none' && ['parenb', `${parity} parity`],
    stopBits === 2 && ['cstopb', '2 stop bits'],
    flowControl === 'rts-cts' && ['crtscts', 'RTS/CTS flow control'],
  ].filter((entry) => entry !== false);
  if (wanted.length === 0) return [];
  const report = await promisify(execFile)('stty', ['-F', path, '-a'], { timeout: 2000 }).catch(() => null);
  const flags = report?.stdout.split(/\s+/);
  return flags ? wanted.filter(([flag]) => !flags.includes(flag)).map(([, words]) => words) : [];
}

export async function explainOpenFailure(path: string, error: unknown, platform: string): Promise<string> {
  const message = messageOf(error);
  if (/no such (file|device)|file not found/i.test(message)) {
    return `${path} was not found. Plug the board in with a cable that carries data, and pick its port from the list.`;
  }
  // On Windows, "access denied" means that another program has the port.
  if (/busy|cannot lock|temporarily unavailable|access denied/i.test(message)) {
    const holders = await portHolders(path);
    const who = holders.length ? holders.join(', ') : 'another program';
    return `${path} is busy: it is open in ${who}. Close the serial monitor or terminal that has it, and connect again.`;
  }
  if (/permission denied|not permitted/i.test(message)) {
    const advice =
      platform === 'linux'
        ? 'Run "sudo usermod -aG dialout $USER" (the group is uucp on Arch), then log out and in again.'
        : 'Check the permissions on the port.';
    return `You have no permission to use ${path}. ${advice}`;
  }
  // Error 31 is "a device attached to the system is not functioning".
  if (platform === 'win32' && /error code 31\b/i.test(message)) {
    return (
      `${path} could not be set up (Windows error 31). Version 3.8 of the CH340 driver does that on Windows 11. ` +
      'Unplug the board and plug it in again. If that does not help, install version 3.5 of the driver.'
    );
  }
  if (/inappropriate ioctl|is a directory/i.test(message))
    return `${path} is not a serial port. Pick one from the list.`;
  return `${path} could not be opened with these settings: ${message.replace(/^Error:? /, '')}`;
}
