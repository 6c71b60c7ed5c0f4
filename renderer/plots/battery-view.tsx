import type { JSX } from 'preact';
import { plainStudy } from '../state/study';
import { Empty } from './empty';
import { StudyPlot } from './study-plot';

export function BatteryView(): JSX.Element {
  const study = plainStudy.value;
  if (study.runs.length === 0) return <Empty />;
  const read = study.runs.flatMap(({ run }) => run.trials).filter((trial) => trial.voltage !== null);
  if (read.length === 0) return <p class="empty">These runs hold no battery readings.</p>;
  return (
    <div class="view scrolls">
      {read.some((trial) => trial.frequencyHz !== null) && (
        <StudyPlot study={study} name="battery-frequency" />
      )}
      {read.some((trial) => trial.startS !== null) && <StudyPlot study={study} name="battery-time" />}
      {read.some((trial) => trial.startS === null) && <p class="remark">An fff table holds no times.</p>}
    </div>
  );
}
