import { spawn } from 'node:child_process';
import type { Duplex } from 'node:stream';
import { Refusal } from '../../shared/common/errors';
import { portOf } from '../../shared/link/address';
import type { Session } from '../../shared/link/session';
import { say } from '../command/output';
import { heldFor } from '../settings/unstored';
import { joined } from './streams';

/** Talks to the host through a local program's input and output. The schema keeps a host's name harmless in a shell. */
export function connectByCommand(session: Session): Duplex {
  const { proxyCommand } = heldFor(session);
  if (!proxyCommand)
    throw new Refusal("This session's proxy is a command, which is never stored. Give it with -proxycmd.");
  const meanings: Record<string, string> = {
    '%host': session.host,
    '%port': String(portOf(session)),
    '%%': '%',
    '\\%': '%',
    '\\\\': '\\',
  };
  const line = proxyCommand
    .replace(/(?<!\\)\\n$/, '')
    .replace(/%(host|port|%)|\\[%\\]/gi, (mark) => meanings[mark.toLowerCase()]);
  const child = spawn(line, { shell: true, windowsHide: true });
  const stream = joined(child.stdout, child.stdin, () => {
    child.stdin.destroy();
    child.kill();
  });
  child.on('error', (error) => stream.destroy(error));
  child.stderr.on('data', (text) => say(String(text).trimEnd()));
  return stream;
}
