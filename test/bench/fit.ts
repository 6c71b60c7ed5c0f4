import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { DEFAULT_PLAN } from '../../shared/board/plan';
import { simulateSweep } from '../../shared/simulation/robot';
import { CLI } from '../support/cli';
import { scratch } from '../support/scratch';
import { median, report } from './measure';

const ROUNDS = 5;

function seconds(path, model) {
  const began = performance.now();
  const { status, stderr } = spawnSync(process.execPath, [CLI, 'fit', path, '--model', model], {
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(`fit failed: ${stderr}`);
  return (performance.now() - began) / 1000;
}

export function benchFit() {
  // Each sweep has its own seed, since a trial that is there twice is fitted once.
  const sweeps = Array.from({ length: 10 }, (_, seed) =>
    [...simulateSweep({ seed, plan: { ...DEFAULT_PLAN, cycles: 12 } })].join(''),
  );
  const folder = scratch({ 'one.log': sweeps[0], 'ten.log': sweeps.join('') });
  const work = [
    ['one.log', 'motor'],
    ['one.log', 'motor-friction'],
    ['ten.log', 'motor-friction'],
  ];
  const rounds = Array.from({ length: ROUNDS + 1 }, () =>
    work.map(([name, model]) => seconds(join(folder, name), model)),
  ).slice(1);
  const [linear, friction, tenfold] = work.map((_, k) => median(rounds.map((round) => round[k])));
  const figures = `${friction.toFixed(2)} s; motor ${linear.toFixed(2)} s; ${(friction / linear).toFixed(1)}x as long`;
  report('fit motor-friction, 24 trials', figures, 'at most 3x', friction <= 3 * linear);
  report(
    'Ten times the data',
    `${tenfold.toFixed(2)} s, ${(tenfold / friction).toFixed(1)}x the time`,
    'at most 10x',
    tenfold <= 10 * friction,
  );
}
