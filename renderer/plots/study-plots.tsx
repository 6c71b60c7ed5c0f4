import { computed, type Signal, signal, useSignal, useSignalEffect } from '@preact/signals';
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Theme } from '../../shared/plots/figure';
import type { PointId } from '../../shared/plots/paint';
import { type FigureName, type Study, studyFigure } from '../../shared/plots/study-figures';
import { fileStem } from '../state/runs';
import { type Extras, studyTask, type TunedStudy } from '../state/study';
import { showTrial } from '../state/trial';
import { pacer } from './paced';
import { PlotGroup } from './plot-group';

interface StudyPlotsProps {
  study: Study;
  /** The figures to offer, the main one first. */
  titles: Partial<Record<FigureName, string>>;
  pairFromPx?: number;
  turnedTo?: Signal<string>;
}

export function StudyPlots({ study, titles, ...group }: StudyPlotsProps): JSX.Element {
  const plots = useMemo(
    () =>
      Object.entries(titles).map(([id, title]) => ({
        id,
        title,
        fileStem: fileStem(study.runs) + id,
        figure: (theme: Theme) => studyFigure(study, id as FigureName, theme),
        onPick: (point: unknown) => showTrial(...(point as PointId)),
      })),
    [study, JSON.stringify(titles)],
  );
  return <PlotGroup plots={plots} {...group} />;
}

const awaitedTask = signal<unknown>(null);
/** Whether the study on show is about to be replaced, so that nothing should be built on it. */
export const isStudyStale = computed(() => awaitedTask.value !== null);

/** The study with its model, kept up to date as trials arrive. Null until the first fit is done. */
export function useModelledStudy(extras: Extras, isWanted = (): boolean => true): TunedStudy | null {
  const study = useSignal<TunedStudy | null>(null);
  const pace = useMemo(() => pacer(extras.design || extras.move ? 0.2 : 1), []);
  useSignalEffect(() => {
    if (!isWanted()) return;
    const task = studyTask(extras);
    awaitedTask.value = task;
    pace(async () => {
      try {
        study.value = await task();
      } finally {
        if (awaitedTask.peek() === task) awaitedTask.value = null;
      }
    });
  });
  return study.value;
}
