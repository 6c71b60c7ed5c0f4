import { type Command, Option } from 'commander';
import { COURSE } from '../../shared/common/course';
import { MOST } from '../../shared/control/move/limits';
import { FORM_CHOICES, MOST_POLES } from '../../shared/model/forms';
import type { DesignFlags } from './design';
import type { FitFlags } from './fit';
import { numberWhere, positiveNumber, wholeNumber, withInputFlags } from './input-flags';
import { withMoveFlags } from './move-flags';
import type { ReportFlags } from './report';

function withModelFlags(command: Command, usualForm = 'motor'): Command {
  return withInputFlags(
    command
      .argument('<path...>')
      .addOption(
        new Option('--model <form>', 'the form to fit; auto takes the best supported')
          .choices(FORM_CHOICES)
          .default(usualForm),
      )
      .option('--poles <n>', 'for the general form', wholeNumber(1, MOST_POLES), 3)
      .option('--zeros <n>', 'for the general form', wholeNumber(0, MOST_POLES), 0)
      .addOption(
        new Option('--nominal-volts <volts>', 'scale each ratio to this voltage before fitting, or "off"')
          .argParser((text) => (text === 'off' ? text : positiveNumber(text)))
          .default(COURSE.nominalVolts),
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
  const design = withMoveFlags(program.command('design'))
    .description('design the fastest controller for a move, and write it as a C header')
    .option(
      '--crossover <hz>',
      'take the gains that cross over here, in place of the fastest',
      positiveNumber,
    )
    .option(
      '--phase-margin <deg>',
      'with --crossover; 60 unless given',
      numberWhere((n) => n > 0 && n < 180, 'a number between 0 and 180'),
    )
    .option('--tick-ms <ms>', "the controller's tick; the data's unless given", positiveNumber)
    .option('--limit <n>', 'the highest command', wholeNumber(1, MOST.command))
    .option('--lowest <n>', 'the lowest command; minus the limit unless given', wholeNumber(-MOST.command, 0))
    .option('--count-size <size>', "one count of the sensor, in the output's units", positiveNumber)
    .option('--out <file>', 'the header to write')
    .option('--force', 'write it even if it exists, or the design is not to be used')
    .option('--json', 'print JSON');
  withModelFlags(design, 'auto').action(async (paths: string[], flags: DesignFlags) =>
    (await import('./design')).design(paths, flags),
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
    (await import('./report')).report(paths, flags, report.getOptionValueSource('model') !== 'default'),
  );
}
