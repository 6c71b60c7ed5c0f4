import { type Command, InvalidArgumentError, Option } from 'commander';
import { messageOf } from '../../shared/common/errors';
import { type LagReading, type Method, type Run, withoutTrials } from '../../shared/common/run';
import { secondsPerTick } from '../../shared/reading/columns/time-unit';
import { isNamed } from '../../shared/reading/columns/turned-round';
import { type OpenOptions, openSources } from '../../shared/reading/open/open-sources';
import type { OpenedRun } from '../../shared/reading/pipeline/run-builder';
import { warningLines } from '../../shared/writing/run-notes';
import { progressReporter, say, UsageError } from '../command/output';
import { diskFiles } from '../files/disk-files';

/** The flags of every command that reads recordings. */
export interface InputFlags {
  method?: Method;
  time?: string;
  input?: string;
  output?: string[];
  timeUnit?: string;
  rate?: number;
  step?: number;
  wrap?: number;
  countsPerRev?: number;
  scale?: number;
  outputNames?: string[];
  fffUnit?: LagReading['unit'];
  fffSign?: LagReading['sign'];
  exclude?: string[];
  reverse?: string[];
}

export function numberWhere(accept: (value: number) => boolean, wanted: string): (text: string) => number {
  return (text) => {
    const value = text.trim() ? Number(text) : Number.NaN;
    if (!Number.isFinite(value) || !accept(value)) throw new InvalidArgumentError(`It must be ${wanted}.`);
    return value;
  };
}

export const positiveNumber = numberWhere((value) => value > 0, 'a number above 0');
const nonZero = numberWhere((value) => value !== 0, 'a number other than 0');
const notNegative = numberWhere((value) => value >= 0, 'a number from 0 up');

function list(text: string): string[] {
  const items = text.split(',').map((item) => item.trim());
  if (items.includes('')) throw new InvalidArgumentError('It must be a list with commas between its items.');
  return items;
}

function timeUnit(text: string): string {
  try {
    secondsPerTick(text);
    return text;
  } catch (error) {
    throw new InvalidArgumentError(messageOf(error));
  }
}

export function reverseOption(): Option {
  return new Option(
    '--reverse <outputs>',
    'turn round outputs that count backwards, such as right',
  ).argParser(list);
}

export function methodOption(): Option {
  const description = 'least squares (default), or the nearest FFT bin';
  return new Option('--method <method>', description).choices(['fit', 'fft']);
}

export function withInputFlags(command: Command): Command {
  const scale = new Option('--scale <x>', 'multiply the outputs by this').conflicts('countsPerRev');
  const rate = new Option('--rate <hz>', 'rows a second, for a table with no time column');
  const step = new Option(
    '--step <size>',
    'the input was a step of this size at the first row, and has no column',
  );
  return command
    .addOption(methodOption())
    .option('--time <col>', 'the time column: a header name, or a number from 1')
    .option('--input <col>', 'the input column')
    .option('--output <cols>', 'the output columns, with commas between', list)
    .option('--time-unit <unit>', 'us, ms, s, min, h, d, or a tick rate such as 8000Hz', timeUnit)
    .addOption(rate.argParser(positiveNumber).conflicts(['time', 'timeUnit']))
    .addOption(step.argParser(nonZero).conflicts('input'))
    .option('--wrap <n>', 'an output wraps at this, such as 360 or 4096; 0 for never', notNegative)
    .option('--counts-per-rev <n>', 'encoder counts in a turn; gives radians', positiveNumber)
    .addOption(scale.argParser(nonZero))
    .option('--output-names <names>', 'what to call the wheels (default: left,right)', list)
    .addOption(reverseOption())
    .addOption(new Option('--fff-unit <unit>', "the unit of an fff table's angles").choices(['deg', 'rad']))
    .addOption(
      new Option('--fff-sign <sign>', "whether an fff table's angles are lags").choices(['lag', 'phase']),
    )
    .option('--exclude <trials>', 'leave out these trials, such as f08x4,f15x0', list);
}

function openOptionsOf(flags: InputFlags): OpenOptions {
  const given = {
    time: flags.time,
    input: flags.input,
    outputs: flags.output,
    timeUnit: flags.timeUnit,
    rateHz: flags.rate,
    step: flags.step,
    wrap: flags.wrap,
    countsPerTurn: flags.countsPerRev,
    scale: flags.scale,
  };
  const lag = { unit: flags.fffUnit, sign: flags.fffSign };
  return {
    method: flags.method,
    columns: given,
    outputNames: flags.outputNames,
    lag,
    reversed: flags.reverse,
  };
}

export function sayWarnings(run: Run): void {
  const lines = warningLines(run);
  if (lines.length) say(lines.map((line) => `warning: ${line}`).join('\n'));
}

/** `whole` still has the trials that `--exclude` names. */
export async function openPaths(paths: string[], flags: InputFlags): Promise<(OpenedRun & { whole: Run })[]> {
  const opened = await openSources(diskFiles(paths), openOptionsOf(flags), progressReporter());
  const excluded = flags.exclude ?? [];
  const unknown = excluded.find((name) => !opened.some(({ run }) => run.trials.some((t) => t.name === name)));
  if (unknown) throw new UsageError(`--exclude: there is no trial named ${unknown}.`);
  const outputs = [...new Set(opened.flatMap(({ run }) => run.outputNames))];
  const stranger = flags.reverse?.find((wanted) => !outputs.some((name) => isNamed(name, wanted)));
  if (stranger) {
    throw new UsageError(
      `--reverse: there is no output named ${stranger}. There are: ${outputs.join(', ')}.`,
    );
  }
  return opened.map((one) => ({ ...one, whole: one.run, run: withoutTrials(one.run, excluded) }));
}

export function wholeNumber(least: number, most: number): (text: string) => number {
  return numberWhere(
    (n) => Number.isInteger(n) && n >= least && n <= most,
    `a whole number from ${least} to ${most}`,
  );
}
