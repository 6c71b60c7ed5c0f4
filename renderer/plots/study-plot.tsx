import { useSignal, useSignalEffect } from '@preact/signals';
import type { JSX } from 'preact';
import { useCallback, useMemo } from 'preact/hooks';
import type { PointId } from '../../shared/plots/bode';
import type { Theme } from '../../shared/plots/figure';
import { type FigureName, type Study, studyFigure } from '../../shared/plots/study-figures';
import { fileStem } from '../state/runs';
import { studyTask } from '../state/study';
import { showTrial } from '../state/view';
import { pacer } from './paced';
import { Plot } from './plot';

export function StudyPlot({ study, name }: { study: Study; name: FigureName }): JSX.Element {
  const figure = useCallback((theme: Theme) => studyFigure(study, name, theme), [study, name]);
  return (
    <Plot name={fileStem(study.runs) + name} figure={figure} onPick={(id) => showTrial(...(id as PointId))} />
  );
}

/** The study with its model, kept up to date as trials arrive. Null until the first fit is done. */
export function useModelledStudy(withDesign: boolean): Study | null {
  const study = useSignal<Study | null>(null);
  const pace = useMemo(() => pacer(1), []);
  useSignalEffect(() => {
    const task = studyTask(withDesign);
    pace(async () => {
      study.value = await task();
    });
  });
  return study.value;
}
