import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { printable } from '../../shared/text';
import { UsageError } from './output';
import { hasTarget, parseSessionFlags, type SessionFlags, setTarget, wantsConnection } from './session-flags';

/** Chromium's own switches, which launchers and test drivers pass along. */
const CHROMIUM_SWITCH =
  /^--(no-sandbox|inspect|remote-debugging|enable-|disable-|ozone-|force-|user-data-dir|use-|lang=|js-flags=)/;

export type WindowArguments = SessionFlags & { connect: boolean; paths: string[] };

export function parseWindowArguments(words: string[]): WindowArguments {
  const flags = parseSessionFlags(
    words.filter((word) => !CHROMIUM_SWITCH.test(word) && !word.startsWith('-psn_')),
  );
  const unknown = flags.rest.find((word) => word.startsWith('--'));
  if (unknown) throw new UsageError(`unknown option ${printable(unknown)}. Add --help to see the usage.`);
  const [first] = flags.rest;
  const namesHost = first?.includes('@') && !existsSync(first);
  if (first !== undefined && !hasTarget(flags) && (flags.changes.protocol || namesHost))
    setTarget(flags, flags.rest.shift() ?? '');
  return { ...flags, connect: wantsConnection(flags), paths: flags.rest.map((path) => resolve(path)) };
}
