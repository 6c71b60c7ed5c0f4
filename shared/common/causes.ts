import { type Run, runLabel, type Trial } from './run';
import { plural } from './text';
import { isFlag, type Warning, type WarningCode } from './warnings';

/** Each cause in a few words, and what to do about it. One with no advice is explained by its own messages. */
const CAUSES: Record<WarningCode, [title: string, advice?: string]> = {
  'few-cycles': ['Too few cycles', 'Give these trials more cycles.'],
  'small-motion': ['Very small motion', 'Raise the amplitude, or end the sweep lower.'],
  'clipped-command': ['Clipped command', 'Lower the amplitude.'],
  'clipped-output': ['Clipped output', "Lower the amplitude, or check the sensor's range."],
  'distorted-command': [
    'Distorted command',
    'The command is no steady sinusoid. Look at it in the Trial view.',
  ],
  harmonics: ['Strong harmonics', 'Friction or play bends the response. A larger amplitude lessens that.'],
  'dropped-samples': ['Rows were lost', 'Avoid USB hubs, and close other programs that have the port open.'],
  'near-nyquist': ['Too fast for the sample rate', 'Sample faster, or end the sweep lower.'],
  'low-battery': ['Low battery', 'Recharge it and measure again.'],
  uncertain: ['Wide intervals', 'Raise the amplitude, or give these trials more cycles.'],
  unsteady: [
    'Unsteady swing',
    'Give these trials more time to settle, and check the battery and the encoder.',
  ],
  'lag-ambiguous': ['Lag may be off by whole turns', 'Measure at closer frequencies.'],
  'frequency-mismatch': ['Not the stated frequency', "Check the time unit and the board's clock."],
  'output-jump': ['A signal jumps', "Check the encoder's wiring."],
  feedback: ['The command follows the output', 'Add a sine or noise from outside the loop, or open it.'],
  stalled: [
    'Friction has not dropped out',
    'A wheel stopped or turned back. Raise the offset, or lower the amplitude.',
  ],
  'reversed-output': ['An output counts backwards'],
  'assumed-columns': ['Columns were assumed'],
  'header-conflict': ['The header and the numbers disagree'],
  'coarse-clock': ['Rows spaced evenly in time'],
  'not-sinusoid': ['Not a sinusoid'],
  transient: ['Settling left out of the fit', 'Nothing needs doing.'],
  'damaged-rows': ['Damaged rows left out', 'If there are many, check the cable.'],
  'bad-timestamps': ['Rows out of order left out', 'If there are many, check the cable.'],
  'corrupt-values': ['Corrupted values left out', 'If there are many, check the cable.'],
  'text-in-trial': ['Text among the rows skipped', 'Nothing needs doing.'],
  'long-lines': ['Overlong lines skipped'],
  'clock-wrap': ["The clock's wrap undone", 'Nothing needs doing.'],
  'counter-wrap': ["A count's wrap undone", 'Nothing needs doing.'],
  'board-reset': ['The clock started again'],
  'cut-short': ['Cut short', 'The rows that came were used.'],
  'no-markers': ['Trials found without markers'],
  'trial-split': ['Split at a break', 'Each part is a trial of its own.'],
  'voltage-mismatch': ['Voltage and raw reading differ', 'The stated voltage is used.'],
  'assumed-time-unit': ['Time unit assumed'],
  'ignored-rows': ['Rows not used'],
  'skipped-file': ['Files skipped'],
  'listing-mismatch': ['files.txt differs from the files'],
  'fft-leakage': ['FFT method'],
};

export function causeTitle(code: WarningCode): string {
  return CAUSES[code][0];
}

export function causeAdvice(code: WarningCode): string | undefined {
  return CAUSES[code][1];
}

/** All the warnings that have one cause. */
export interface Cause {
  code: WarningCode;
  title: string;
  /** Whether it casts doubt on points, or only reports a repair or a choice. */
  flags: boolean;
  /** Such as `3 trials, 9 to 15 Hz, in run2`. Empty if it concerns a lone run as a whole. */
  where: string;
  advice: string;
  cases: { run: Run; trial?: Trial; warning: Warning }[];
}

function whereOf(cases: Cause['cases'], namesRuns: boolean): string {
  const trials = [...new Set(cases.flatMap(({ trial }) => trial ?? []))];
  const hz = trials.flatMap(({ frequencyHz }) => frequencyHz ?? []).sort((a, b) => a - b);
  const band = [...new Set([hz[0], hz.at(-1)].map((value) => value && Number(value.toPrecision(3))))].join(
    ' to ',
  );
  const runs = [...new Set(cases.map(({ run }) => runLabel(run)))];
  return [
    trials.length && plural(trials.length, 'trial'),
    hz.length && `${band} Hz`,
    namesRuns && `in ${runs.length > 3 ? `${runs.length} runs` : new Intl.ListFormat('en-GB').format(runs)}`,
  ]
    .filter(Boolean)
    .join(', ');
}

/** Flags come first, and among them the commonest. */
export function groupByCause(runs: Run[]): Cause[] {
  const groups = new Map<WarningCode, Cause['cases']>();
  for (const run of runs) {
    const own = run.trials.flatMap((trial) => trial.warnings.map((warning) => ({ run, trial, warning })));
    for (const one of [...run.warnings.map((warning) => ({ run, warning })), ...own]) {
      if (!groups.has(one.warning.code)) groups.set(one.warning.code, []);
      groups.get(one.warning.code)?.push(one);
    }
  }
  return [...groups]
    .map(([code, cases]) => ({
      code,
      title: causeTitle(code),
      flags: isFlag(cases[0].warning),
      where: whereOf(cases, runs.length > 1),
      advice:
        causeAdvice(code) ?? [...new Set(cases.map(({ warning }) => warning.message))].slice(0, 3).join(' '),
      cases,
    }))
    .sort((a, b) => Number(b.flags) - Number(a.flags) || b.cases.length - a.cases.length);
}
