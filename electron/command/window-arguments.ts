import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { printable } from '../../shared/common/text';
import { expandWildcards } from '../files/wildcards';
import { UsageError } from './output';
import { hasTarget, parseSessionFlags, type SessionFlags, setTarget, wantsConnection } from './session-flags';

/** Chromium's own switches, which launchers and test drivers pass along. */
const CHROMIUM_SWITCH =
  /^--(no-sandbox|inspect|remote-debugging|enable-|disable-|ozone-|force-|user-data-dir|use-|lang=|js-flags=)/;

/**
 * Electron on Windows exits in silence if any argument follows one shaped like `word:`, such as `robot:2222`,
 * unless `--` comes first. Chromium reads no switch after that mark.
 */
export function wordsForElectron(words: string[]): string[] {
  const isSwitch = (word: string): boolean => CHROMIUM_SWITCH.test(word);
  return [...words.filter(isSwitch), '--', ...words.filter((word) => !isSwitch(word))];
}

/** The words without the switches, and the `--`, that stand before them for Electron's sake. */
export function wordsFromElectron(words: string[]): string[] {
  const first = words.findIndex((word) => !CHROMIUM_SWITCH.test(word));
  return first < 0 ? [] : words.slice(words[first] === '--' ? first + 1 : first);
}

/** For a window beside another: it starts with no runs open and no port chosen. */
export const NEW_WINDOW = '--new-window';

export type WindowArguments = SessionFlags & { connect: boolean; paths: string[]; isNew: boolean };

export function parseWindowArguments(words: string[]): WindowArguments {
  const flags = parseSessionFlags(
    words.filter((word) => !CHROMIUM_SWITCH.test(word) && !word.startsWith('-psn_') && word !== NEW_WINDOW),
  );
  const unknown = flags.rest.find((word) => word.startsWith('--'));
  if (unknown) throw new UsageError(`unknown option ${printable(unknown)}. Add --help to see the usage.`);
  const [first] = flags.rest;
  const namesHost = first?.includes('@') && !existsSync(first);
  if (first !== undefined && !hasTarget(flags) && (flags.changes.protocol || namesHost))
    setTarget(flags, flags.rest.shift() ?? '');
  flags.rest = flags.rest.flatMap(expandWildcards);
  const paths = flags.rest.map((path) => resolve(path));
  return { ...flags, connect: wantsConnection(flags), paths, isNew: words.includes(NEW_WINDOW) };
}
