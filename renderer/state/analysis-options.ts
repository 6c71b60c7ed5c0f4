import type { AnalysisOptions } from '../../shared/reading/pipeline/pipeline';
import { settings } from './app';
import { computedByValue } from './by-value';

/** Only a real change makes the runs be analysed again. */
export const analysisOptions = computedByValue((): AnalysisOptions => {
  const { method, countsPerTurn, outputNames, remembered } = settings.value.analysis;
  return { method, countsPerTurn, outputNames, remembered };
});
