import { RotateCw } from 'lucide-preact';
import type { JSX } from 'preact';
import type { Trial } from '../../shared/common/run';
import type { ShownRun } from '../../shared/plots/paint';
import { request } from '../bridge';
import { Button } from '../controls/buttons';
import { takesCommandsNow } from '../state/board';
import { liveEntryId } from '../state/live';
import { measure } from '../state/measure';
import { followLive } from '../state/trial';

export function MeasureAgain({
  shown,
  trial,
  kind,
}: {
  shown: ShownRun;
  trial: Trial;
  kind?: string;
}): JSX.Element | null {
  const { frequencyHz, experiment } = trial;
  if (frequencyHz === null || !takesCommandsNow.value || liveEntryId.value !== shown.id) return null;
  const again = async (): Promise<void> => {
    if (await (experiment ? measure(experiment) : request('startMotors', frequencyHz))) followLive();
  };
  return (
    <Button
      label="Measure again"
      icon={kind ? undefined : RotateCw}
      kind={kind}
      title="Runs the motors at this frequency now"
      onClick={again}
    />
  );
}
