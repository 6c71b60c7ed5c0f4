import { plural, significant } from '../../common/text';
import type { Verdict } from '../../common/verdict';
import type { OutputModel } from '../../model/output-model';
import { integrates } from '../../model/transfer-function';
import { THIN_MARGIN } from '../design-verdict';
import { found, judged } from '../findings';
import { NOISE_REACH } from './cases';
import type { MoveDesign } from './outcome';
import type { Supply } from './supply';
import { type MoveTask, noiseCounts, withinNoise } from './task';

/** Over this many times the least time, something other than the input's limit sets the pace. */
const SLOW = 1.5;

export function spreadWords(supply: Supply | null): string {
  return `across the model's intervals${supply ? ` and from ${supply.lowVolts} to ${supply.highVolts} V` : ''}`;
}

/** Why readings cannot be expected to stay so near, if they cannot. */
export function noiseText(model: OutputModel, { count, within }: MoveTask): string | false {
  const noise = noiseCounts(model, count);
  return (
    within < NOISE_REACH * noise &&
    `The sensor's noise is ${significant(noise, 2)} counts rms, so its readings cannot stay within ${within}. Allow ${withinNoise(model, count)} or more.`
  );
}

/** What is wrong with a design for a move, the worst first. */
export function judgeMove(
  design: Omit<MoveDesign, 'verdict' | 'warnings'>,
  model: OutputModel,
): { verdict: Verdict; warnings: string[] } {
  const { task, supply, margins, leastS, settleRangeS, leastPhaseMarginDeg, prediction } = design;
  const { tone, headline, advice } = model.verdict;
  const reach = plural(task.within, 'count');
  const crossoverHz = margins.phase?.frequencyHz ?? 0;
  const isUnstable = Math.min(margins.phase?.marginDeg ?? 0, leastPhaseMarginDeg) < 0;
  const input = model.rig?.input;
  const [unit] = model.magnitudeUnit.split(' per ');
  const findings = [
    found('bad', 'The model is not to be used', tone === 'bad' && `${headline}. ${advice ?? ''}`.trim()),
    found('bad', 'Unstable', isUnstable && 'The closed loop is unstable, or may be. Do not run these gains.'),
    found(
      'bad',
      'The board cannot do that',
      !!input &&
        (task.range.high > input.high || task.range.low < input.low) &&
        `The rig takes commands from ${input.low} to ${input.high} only.`,
    ),
    found('doubt', 'The sensor is too noisy for that', prediction.settleS !== null && noiseText(model, task)),
    found(
      'bad',
      'It does not settle',
      prediction.settleS === null &&
        `The output does not stay within ${reach} of its target. Allow more, or ask for another move.`,
    ),
    found(
      'doubt',
      'It may not settle',
      prediction.settleS !== null &&
        !settleRangeS &&
        `It does not stay within ${reach} everywhere ${spreadWords(supply)}. Allow more, or measure again.`,
    ),
    found(
      'doubt',
      'Thin margins',
      !isUnstable &&
        leastPhaseMarginDeg < THIN_MARGIN.phaseDeg &&
        `The phase margin falls to ${leastPhaseMarginDeg.toFixed(0)} degrees ${spreadWords(supply)}. Aim for ${THIN_MARGIN.phaseDeg} or more.`,
    ),
    found('doubt', 'The model is in doubt', tone === 'doubt' && `${headline}. ${advice ?? ''}`.trim()),
    found(
      'doubt',
      'Friction is not known',
      model.tickS === undefined &&
        'A table of points cannot show friction, which makes the gain seem lower than it is. Open the log, or try the move on the rig.',
    ),
    found(
      'doubt',
      'Friction is not known',
      !!model.isOneWay &&
        integrates(model.transferFunction) &&
        `The wheel was only driven one way, so its friction could not be told and the move will be slower. ${task.range.low < 0 ? 'Measure steps too, as Quick does.' : 'Try it on the rig.'}`,
    ),
    found(
      'doubt',
      'The size of a count is assumed',
      !!task.isCountAssumed &&
        `The data do not say how large the sensor's count is, so it is taken as 1 in ${unit}. If it is not, give its size.`,
    ),
    found(
      'doubt',
      'The sensor counts backwards',
      !!model.turnedRound &&
        'This output was turned round, so the header and a try have negative gains, for the counts as the board reads them. If you mend its direction on the board, measure again.',
    ),
    found(
      crossoverHz > 2 * model.bandHz[1] ? 'doubt' : 'plain',
      'Crossover not measured',
      crossoverHz > model.bandHz[1] &&
        `The crossover at ${significant(crossoverHz, 3)} Hz lies above the measured band, which ends at ${significant(model.bandHz[1], 3)} Hz. Measure the margins on the rig.`,
    ),
    found(
      'plain',
      '',
      (prediction.settleS ?? 0) > SLOW * leastS &&
        `It takes ${significant((prediction.settleS ?? 0) / leastS, 2)} times as long as full input and full brake would.`,
    ),
  ];
  return judged(findings.flat(), 'It settles, with good margins');
}
