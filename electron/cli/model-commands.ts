import { type Command, Option } from 'commander';
import { FORM_CHOICES, MOST_POLES } from '../../shared/model/forms';
import type { FitFlags } from './fit';
import { numberWhere, positiveNumber, withInputFlags } from './input-flags';
import type { ReportFlags } from './report';

function withModelFlags(command: Command): Command {
  const count = (least: number): ((text: string) => number) =>
    numberWhere(
      (n) => Number.isInteger(n) && n >= least && n <= MOST_POLES,
      `a whole number from ${least} to ${MOST_POLES}`,
    );
  return withInputFlags(
    command
      .argument('<path...>')
      .addOption(
        new Option('--model <form>', 'the form to fit; auto takes the best supported')
          .choices(FORM_CHOICES)
          .default('motor'),
      )
      .option('--poles <n>', 'for the general form', count(1), 3)
      .option('--zeros <n>', 'for the general form', count(0), 0)
      .addOption(
        new Option('--nominal-volts <volts>', 'scale each ratio to this voltage before fitting, or "off"')
          .argParser((text) => (text === 'off' ? text : positiveNumber(text)))
          .default(8),
      ),
  );
}

/** These commands' code is loaded only when they run. */
export function addModelCommands(program: Command): void {
  const fit = program
    .command('fit')
    .description('fit a model to each output')
    .option('--validate <path...>', 'also say how the model predicts these recordings')
    .option('--json', 'print JSON');
  withModelFlags(fit).action(async (paths: string[], flags: FitFlags) =>
    (await import('./fit')).fit(paths, flags),
  );
  const report = program
    .command('report')
    .description('write plots, tables, warnings and model as one HTML file')
    .requiredOption('--out <file>', 'the file to write')
    .option('--title <text>', 'in place of the names of the runs')
    .option('--author <name>', 'who made it')
    .option('--notes <text>', 'your own words, put after the summary')
    .option('--force', 'replace the file if it exists');
  withModelFlags(report).action(async (paths: string[], flags: ReportFlags) =>
    (await import('./report')).report(paths, flags),
  );
}
