import type { Run } from '../run';
import { unusedName } from '../text';

/** `f08x4` for 8.4 Hz, with more digits for a finer frequency. */
export function trialName(frequencyHz: number): string {
  const [whole, decimals] = Math.min(frequencyHz, 999_999)
    .toFixed(4)
    .replace(/0{1,3}$/, '')
    .split('.');
  return `f${whole.padStart(2, '0')}x${decimals}`;
}

/** A name that is safe both as a file name on any system and as a MATLAB identifier. */
export function safeName(name: string): string {
  const word = name
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/\W+/g, '_')
    .replace(/^_+|_+$/g, '')
    .slice(0, 50);
  const reserved = /^(con|prn|aux|nul|com\d|lpt\d|end|if|for|while|load|fft|run|plot_bode)$/i.test(word);
  return /^[a-z]/i.test(word) && !reserved ? word : `run_${word || 'data'}`;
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
    const name = unusedName(run.name.slice(0, 40), (candidate) =>
      taken.has(fffName(candidate).toLowerCase()),
    );
    taken.add(fffName(name).toLowerCase());
    return { ...run, name };
  });
}
