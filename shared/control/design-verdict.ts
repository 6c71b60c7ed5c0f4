import { significant } from '../common/text';
import type { Tone, Verdict } from '../common/verdict';
import type { OutputModel } from '../model/fit-runs';
import type { Design } from './outcome';
import { SAMPLE_S } from './pid';

export const THIN_MARGIN = { phaseDeg: 30, gainDb: 6 };

interface Finding {
  tone: Tone;
  headline: string;
  text: string;
}

function noCrossover({
  margins,
  sampledMargins,
}: Pick<Design, 'margins' | 'sampledMargins'>): string | false {
  if (sampledMargins.phase) return false;
  return margins.phase
    ? `The loop crosses 1 at ${significant(margins.phase.frequencyHz, 3)} Hz, which is too fast for a controller that runs every ${1000 * SAMPLE_S} ms. Lower the gains.`
    : "The loop's magnitude never crosses 1, so there is no crossover and no phase margin.";
}

/** What is wrong with a design, the worst first. */
export function judgeDesign(
  design: Omit<Design, 'verdict' | 'warnings'>,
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
  const found = (tone: Tone, headline: string, text: string | false): Finding[] =>
    text ? [{ tone, headline, text }] : [];
  const findings = [
    found('bad', 'Unstable', !stable && 'The closed loop is unstable. Do not run these gains.'),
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
    found('doubt', 'No crossover', noCrossover(design)),
    found('doubt', 'Crossover not measured', outside('crossover', phase?.frequencyHz)),
    found(
      'doubt',
      'Does not settle',
      stable &&
        design.step.settlingS === null &&
        'With the command limit, the step does not settle. Try a smaller step or other gains.',
    ),
    found('plain', '', outside('phase crossover', gain?.frequencyHz)),
  ].flat();
  const [worst] = findings.filter(({ tone }) => tone !== 'plain');
  return {
    verdict: worst
      ? { tone: worst.tone, headline: worst.headline, advice: worst.text }
      : { tone: 'good', headline: 'Stable, good margins' },
    warnings: findings.map(({ text }) => text),
  };
}
