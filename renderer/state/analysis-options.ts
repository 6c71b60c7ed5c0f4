import { computed } from '@preact/signals';
import type { AnalysisOptions } from '../../shared/pipeline/pipeline';
import { settings } from './app';

/** As text, so that only a real change makes the runs be analysed again. */
const optionsText = computed(() => {
  const { method, countsPerTurn, outputNames, remembered } = settings.value.analysis;
  return JSON.stringify({ method, countsPerTurn, outputNames, remembered });
});

export const analysisOptions = computed((): AnalysisOptions => JSON.parse(optionsText.value));
