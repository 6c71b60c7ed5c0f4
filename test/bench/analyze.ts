import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { CLI, numbersIn } from '../support/cli';
import { scratch } from '../support/scratch';
import { fullSweep, median, report } from './measure';

const ROUNDS = 9;
const PEERS = join(__dirname, 'peers');

/** Runs a shell command under GNU time. It must print one row a trial. */
function timed(command, rows) {
  // Extra certificates only slow Node's start, and BLAS overrides only slow NumPy.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(NODE_|OPENBLAS_)/.test(name)),
  );
  const began = performance.now();
  const { stdout, stderr } = spawnSync('/usr/bin/time', ['-f', '%M', 'sh', '-c', command], {
    encoding: 'utf8',
    env,
  });
  const seconds = (performance.now() - began) / 1000;
  if (numbersIn(stdout).length !== rows) throw new Error(`${command} failed: ${stderr}`);
  return { seconds, megabytes: Number(stderr.trim().split('\n').at(-1)) / 1000 };
}

export function benchAnalyze() {
  const log = fullSweep();
  const folder = scratch({ 'one.log': log, 'ten.log': Buffer.concat(Array(10).fill(log)) });
  const split = `awk -v dir=${folder} -f ${PEERS}/split.awk ${folder}/one.log`;
  const commands = {
    ours: [`${process.execPath} ${CLI} analyze ${folder}/one.log`, 141],
    octave: [`${split}; octave-cli -qf ${PEERS}/fff.m ${folder}`, 141],
    numpy: [`${split}; /usr/bin/python3 ${PEERS}/fff.py ${folder}`, 141],
    tenfold: [`${process.execPath} ${CLI} analyze ${folder}/ten.log`, 1410],
  };
  // The contenders take turns, so that a busy spell falls on all alike. The first round only warms the caches.
  const rounds = Array.from({ length: ROUNDS + 1 }, () =>
    Object.values(commands).map((entry) => timed(...entry)),
  ).slice(1);
  const [ours, octave, numpy, tenfold] = [0, 1, 2, 3].map((k) =>
    median(rounds.map((round) => round[k].seconds)),
  );
  const megabytes = Math.max(...rounds.map((round) => round[3].megabytes));
  const size = `${(log.length / 1e6).toFixed(1)} MB`;
  const versus = (name, peer) =>
    `${ours.toFixed(2)} s; awk and ${name} ${peer.toFixed(2)} s; ${(peer / ours).toFixed(2)}x`;
  report(`analyze, 141 trials, ${size}`, versus('Octave', octave), '5x Octave', octave / ours >= 5);
  report('The same against NumPy', versus('NumPy', numpy), '1.3x NumPy', numpy / ours >= 1.3);
  const figures = `${tenfold.toFixed(2)} s, ${(tenfold / ours).toFixed(1)}x the time; ${megabytes.toFixed(0)} MB`;
  report('Ten times the size', figures, 'at most 10x and 150 MB', tenfold <= 10 * ours && megabytes <= 150);
}
