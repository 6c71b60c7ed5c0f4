import { closeSync, openSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { type Command, Option } from 'commander';
import { applyCommand, DEFAULT_PLAN } from '../../shared/board/plan';
import { GO_KEY } from '../../shared/common/course';
import { InputError } from '../../shared/common/errors';
import type { BatteryCharge } from '../../shared/simulation/battery';
import { simulateSweep } from '../../shared/simulation/robot';
import { logHeader } from '../../shared/writing/log-header';
import { say, UsageError } from '../command/output';
import { makeFolder } from '../files/disk';
import { blocking } from '../files/disk-work';
import { codeOf, describeFault } from '../files/fault';
import { numberWhere } from './input-flags';

interface SimulateFlags {
  out: string;
  seed: number;
  battery: BatteryCharge;
  plan: string;
  quick?: boolean;
  force?: boolean;
}

function simulate(flags: SimulateFlags): void {
  const result = applyCommand(DEFAULT_PLAN, flags.plan);
  if ('refusal' in result) throw new UsageError(`--plan: ${result.refusal}`);
  try {
    blocking(makeFolder(dirname(flags.out)));
    const file = openSync(flags.out, flags.force ? 'w' : 'wx');
    writeFileSync(file, logHeader(new Date(), true));
    const keys = flags.quick ? ':quick\r' : GO_KEY;
    for (const text of simulateSweep({ ...flags, plan: result.plan }, keys)) writeFileSync(file, text);
    closeSync(file);
  } catch (error) {
    const advice = codeOf(error) === 'EEXIST' ? ' Add --force to replace it.' : '';
    throw new InputError(`Cannot write ${flags.out}: ${describeFault(error)}.${advice}`);
  }
  const what = flags.quick ? 'quick measurement' : `sweep of ${result.plan.count} trials`;
  say(`Wrote a simulated ${what} to ${flags.out}`);
}

export function addSimulate(program: Command): void {
  program
    .command('simulate')
    .description('write the log of a sweep by the simulated robot')
    .requiredOption('--out <file>', 'the log to write')
    .option(
      '--seed <n>',
      'another seed gives other noise',
      numberWhere(Number.isInteger, 'a whole number'),
      1,
    )
    .addOption(
      new Option('--battery <charge>', 'a tired one collapses').choices(['full', 'tired']).default('full'),
    )
    .option('--plan <commands>', 'sweep commands, such as "band 1 10 count 12 order down"', '')
    .addOption(new Option('--quick', 'steps and a multisine, in place of the sweep').conflicts('plan'))
    .option('--force', 'replace the file if it exists')
    .action(simulate);
}
