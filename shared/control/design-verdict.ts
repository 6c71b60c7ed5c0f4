import { percent, plural, significant } from '../common/text';
import type { Verdict } from '../common/verdict';
import { spreadText } from '../model/battery-effect';
import type { OutputModel } from '../model/fit-runs';
import { found, judged } from './findings';
import { isStable } from './margins';
import type { Design } from './outcome';
import { SETTLED } from './step';

export const THIN_MARGIN = { phaseDeg: 30, gainDb: 6 };

const LARGE_OVERSHOOT = 0.3;
const WINDUP = 'The integral winds up while the command is at its limit. Lower Ki, or take a smaller step.';
const AT_LIMIT = 'The command is at its limit, so no gain can help.';

type Unjudged = Omit<Design, 'verdict' | 'warnings'>;

function noCrossover({ margins, sampledMargins, firmware }: Unjudged): string | false {
  if (sampledMargins.phase) return false;
  return margins.phase
    ? `The loop crosses 1 at ${significant(margins.phase.frequencyHz, 3)} Hz, which is too fast for a controller that runs every ${significant(1000 * firmware.tickS)} ms. Lower the gains.`
    : "The loop's magnitude never crosses 1, so there is no crossover and no phase margin.";
}

function distanceText(distance: number, { count, stepSize }: Unjudged): string {
  return count ? plural(Math.max(1, Math.round(distance / count)), 'count') : percent(distance / stepSize);
}

/** The least distance that is worth a word. */
function leastOf({ count, stepSize }: Unjudged): number {
  return count ? 1.5 * count : (SETTLED / 4) * stepSize;
}

/** Whether the integral grew while the command was at its limit, and so threw the output further than it would have. */
function windsUp({ pid, limited, linear, firmware }: Unjudged): boolean {
  const peak = (values: number[]): number => values.reduce((most, value) => Math.max(most, value), 0);
  return (
    pid.ki !== 0 &&
    limited.command.some((command) => Math.abs(command) >= firmware.limit) &&
    peak(limited.output) > (1 + SETTLED) * peak(linear.output)
  );
}

/** Whether the command ends at its limit, where no gain can add to it. */
function endsAtLimit({ limited, firmware }: Unjudged): boolean {
  return Math.abs(limited.command.at(-1) ?? 0) >= firmware.limit;
}

/** Friction holds the wheel until the integral has grown enough to throw it past the target, again and again. */
function hunting(design: Unjudged): string | false {
  const { stable, step, pid } = design;
  if (!(stable && step.swing > leastOf(design))) return false;
  const advice = windsUp(design) ? WINDUP : pid.ki ? 'Lower Ki, or use PD.' : 'Lower the gains.';
  return `The output hunts: it keeps swinging ${distanceText(step.swing, design)} each way about the target. ${advice}`;
}

function stalling(design: Unjudged): string | false {
  const { stable, hasFriction, step, pid, stepSize } = design;
  const distance = Math.abs(step.shortfall) * stepSize;
  return (
    stable &&
    hasFriction &&
    step.swing === 0 &&
    distance > leastOf(design) &&
    `The wheel stalls ${distanceText(distance, design)} ${step.shortfall > 0 ? 'short of' : 'past'} the target, where the command no longer overcomes friction. ${endsAtLimit(design) ? AT_LIMIT : `Raise Kp${pid.ki ? ' or Ki' : ', or add an integral'}.`}`
  );
}

/** What is wrong with a design, the worst first. */
export function judgeDesign(
  design: Unjudged,
  model: OutputModel,
  unstableRuns: string[],
): { verdict: Verdict; warnings: string[] } {
  const { stable } = design;
  const { phase, gain } = design.sampledMargins;
  const [lowHz, highHz] = model.bandHz;
  const outside = (what: string, hz: number | undefined): string | false =>
    hz !== undefined &&
    (hz < lowHz || hz > highHz) &&
    `The ${what} at ${significant(hz, 3)} Hz lies outside the measured band, ${significant(lowHz, 3)} to ${significant(highHz, 3)} Hz, so that margin rests on the model alone.`;
  const thin =
    (phase && phase.marginDeg < THIN_MARGIN.phaseDeg) ||
    (gain && Math.abs(gain.marginDb) < THIN_MARGIN.gainDb);
  const [hunts, stalls] = [hunting(design), stalling(design)];
  const findings = [
    found(
      'bad',
      'Unstable',
      !stable &&
        `The closed loop is unstable${isStable(design.loop) ? ` at a tick of ${significant(1000 * design.firmware.tickS)} ms, though the continuous one that is plotted is not` : ''}. Do not run these gains.`,
    ),
    found(
      'bad',
      'Unstable for one run',
      stable &&
        unstableRuns.length > 0 &&
        `The loop is unstable with the model of ${unstableRuns.join(', ')} alone.`,
    ),
    found(
      'bad',
      'The model is poor',
      model.poor && 'The model fits poorly, so its margins and step response are not to be relied on.',
    ),
    found(
      'bad',
      model.verdict.headline,
      !model.poor && model.verdict.tone === 'bad' && (model.verdict.advice ?? false),
    ),
    found(design.step.swing > LARGE_OVERSHOOT * design.stepSize ? 'bad' : 'doubt', 'It hunts', hunts),
    found(
      'doubt',
      'Thin margins',
      stable &&
        !!thin &&
        `The margins are thin: aim for ${THIN_MARGIN.phaseDeg} degrees and ${THIN_MARGIN.gainDb} dB or more.`,
    ),
    found(
      'doubt',
      'The model is in doubt',
      model.estimates.some(({ determined }) => !determined) &&
        'The data do not determine all of the model. Trust it only inside the measured band.',
    ),
    found(
      Math.abs(design.step.shortfall) > SETTLED ? 'doubt' : 'plain',
      design.step.shortfall > 0 ? 'It stalls short' : 'It stalls past the target',
      stalls,
    ),
    found(
      'doubt',
      'It ends short',
      stable &&
        !stalls &&
        design.step.swing === 0 &&
        design.step.shortfall > SETTLED &&
        `The output ends ${percent(design.step.shortfall)} short of its target. ${endsAtLimit(design) ? AT_LIMIT : design.pid.ki ? 'Raise Ki.' : 'Add an integral.'}`,
    ),
    found(
      'doubt',
      'Large overshoot',
      stable &&
        design.step.overshoot > LARGE_OVERSHOOT &&
        `It overshoots by ${percent(design.step.overshoot)}. ${windsUp(design) ? WINDUP : 'Lower the gains, or raise Kd.'}`,
    ),
    found('doubt', 'No crossover', noCrossover(design)),
    found('doubt', 'Crossover not measured', outside('crossover', phase?.frequencyHz)),
    found(
      'doubt',
      'Does not settle',
      stable &&
        design.step.settlingS === null &&
        !hunts &&
        !stalls &&
        'With the command limit, the step does not settle. Try a smaller step or other gains.',
    ),
    found(
      'plain',
      '',
      !!design.uncertainty &&
        `The runs differ by ${spreadText(design.uncertainty)} more than their voltages explain. The margins must cover that.`,
    ),
    found('plain', '', outside('phase crossover', gain?.frequencyHz)),
  ].flat();
  return judged(findings, 'Stable, good margins');
}
