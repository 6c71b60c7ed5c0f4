import { resolve } from 'node:path';
import { printable } from '../../shared/text';
import { UsageError } from './output';
import { parseSessionFlags, type SessionFlags } from './session-flags';

/** Chromium's own switches, which launchers and test drivers pass along. */
const CHROMIUM_SWITCH =
  /^--(no-sandbox|inspect|remote-debugging|enable-|disable-|ozone-|force-|user-data-dir|use-|lang=|js-flags=)/;

export function parseWindowArguments(words: string[]): SessionFlags & { paths: string[] } {
  const flags = parseSessionFlags(
    words.filter((word) => !CHROMIUM_SWITCH.test(word) && !word.startsWith('-psn_')),
  );
  const unknown = flags.rest.find((word) => word.startsWith('--'));
  if (unknown) throw new UsageError(`unknown option ${printable(unknown)}. Add --help to see the usage.`);
  return { ...flags, paths: flags.rest.map((path) => resolve(path)) };
}
