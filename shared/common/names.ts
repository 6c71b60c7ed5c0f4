import { buf as crc32 } from 'crc-32';
import type { Run } from './run';
import { unusedName, utf8 } from './text';

/** `f08x4` for 8.4 Hz, with more digits for a finer frequency. */
export function trialName(frequencyHz: number): string {
  const [whole, decimals] = Math.min(frequencyHz, 1e12)
    .toFixed(4)
    .replace(/0{1,3}$/, '')
    .split('.');
  return `f${whole.padStart(2, '0')}x${decimals}`;
}

/** Windows keeps these names for devices, whatever follows a dot. */
const DEVICE_NAME = /^(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[\d¹²³]) *(\.|$)/i;
/** With the longest prefix that we add, a name stays within MATLAB's 63 characters. */
const LONGEST_WORD = 50;

/**
 * A name that is safe both as a file name on any system and as part of a MATLAB identifier. One that
 * loses letters on the way ends in a checksum of the whole, so that it stays apart from others.
 */
export function safeName(name: string): string {
  const plain = name
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/\W+/g, '_')
    .replace(/^_+|_+$/g, '');
  const isWhole = !/\P{ASCII}/u.test(name) && plain.length <= LONGEST_WORD;
  const checksum = (crc32(utf8(name.normalize())) >>> 0).toString(16).padStart(8, '0');
  const word = isWhole ? plain : `${plain.slice(0, LONGEST_WORD - 9)}_${checksum}`.replace(/^_/, '');
  return /^[a-z]/i.test(word) && !DEVICE_NAME.test(word) ? word : `run_${word || 'data'}`;
}

/** The name as it is, unless Windows would refuse it or take it for another. */
export function portableName(name: string): string {
  return DEVICE_NAME.test(name) || /[<>:"/\\|?*\p{Cc}]|[. ]$/u.test(name) ? safeName(name) : name;
}

/**
 * `run33` for `run33`, and `make_fff_step` for `step`. A script hides any function of its own name,
 * and no function or keyword has either form.
 */
export function scriptName(runName: string): string {
  const name = safeName(runName);
  return /^run_?\d/i.test(name) ? name : `make_fff_${name}`;
}

/** `fff33` for `run33`, and `fff_sweep` for `sweep`. */
export function fffName(runName: string): string {
  const name = safeName(runName);
  return /^(run[\d_]|fff)/i.test(name) ? `fff${name.slice(3)}` : `fff_${name}`;
}

/** Names that differ may still give the same file name, as `run 1` and `run_1` do. */
export function withDistinctFileNames(runs: Run[]): Run[] {
  const taken = new Set<string>();
  return runs.map((run) => {
    const name = unusedName(run.name, (candidate) => taken.has(fffName(candidate).toLowerCase()));
    taken.add(fffName(name).toLowerCase());
    return { ...run, name };
  });
}
