import { readdirSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { sweepBytes } from '../support/sweep';

export const FREQUENCIES = Array.from({ length: 141 }, (_, k) => Number((1 + k / 10).toFixed(1)));

/** 141 trials, about 7 MB. */
export function fullSweep() {
  return sweepBytes(FREQUENCIES, { seconds: 4.4 });
}

export function quantile(values, share) {
  return values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(share * values.length))];
}

export const median = (values) => quantile(values, 0.5);

export function report(work, figures, target, holds) {
  console.log(`\n${work}\n  ${figures}\n  target: ${target}: ${holds ? 'holds' : 'MISSED'}`);
}

export async function until(test, everyMs = 5, limitMs = 300_000) {
  for (const end = Date.now() + limitMs; !(await test()); await sleep(everyMs)) {
    if (Date.now() > end) throw new Error(`Gave up waiting for ${test}`);
  }
}

function familyOf(pid) {
  const children = readdirSync(`/proc/${pid}/task`).flatMap(
    (task) => readFileSync(`/proc/${pid}/task/${task}/children`, 'utf8').match(/\d+/g) ?? [],
  );
  return [pid, ...children.flatMap(familyOf)];
}

/** Processor seconds and proportional memory of a process and all that it started. */
export function usageOf(pid) {
  const sum = (read) => familyOf(pid).reduce((total, member) => total + read(member), 0);
  const ticks = (member) =>
    readFileSync(`/proc/${member}/stat`, 'utf8').split(') ')[1].split(' ').slice(11, 13);
  return {
    cpuS: sum((member) => (Number(ticks(member)[0]) + Number(ticks(member)[1])) / 100),
    megabytes: sum(
      (member) =>
        Number(/Pss:\s+(\d+)/.exec(readFileSync(`/proc/${member}/smaps_rollup`, 'utf8'))?.[1] ?? 0) / 1000,
    ),
  };
}
