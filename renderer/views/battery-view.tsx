import { computed } from '@preact/signals';
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { COURSE } from '../../shared/common/course';
import { batteryLimits, isCourseRobot } from '../../shared/common/course-rig';
import { hasVolts, type Run, runLabel } from '../../shared/common/run';
import { percent } from '../../shared/common/text';
import type { Tone, Verdict } from '../../shared/common/verdict';
import { batteryEffectIn } from '../../shared/plots/study-figures';
import { BigFigure, Figures, Group, VerdictLine, View } from '../controls/panel';
import { StudyPlots, useModelledStudy } from '../plots/study-plots';
import { shownRuns } from '../state/runs';
import { designedOutput, plainStudy } from '../state/study';
import { BatteryAnswer } from './battery-effect';
import { Empty, Placeholder } from './empty';
import { OutputChoice } from './output-choice';

const canCompare = computed(() => shownRuns.value.filter(({ run }) => hasVolts(run)).length > 1);

function readingsOf(run: Run): number[] {
  return run.trials.flatMap(({ voltage }) => voltage ?? []);
}

function toneAt(volts: number, { rig }: Run): Tone | undefined {
  const { collapseVolts, rechargeVolts } = batteryLimits(rig);
  return volts < collapseVolts ? 'bad' : volts < rechargeVolts ? 'doubt' : undefined;
}

function verdictOn(runs: Run[]): Verdict {
  const volts = runs.flatMap(readingsOf);
  const [low, high] = [Math.min, Math.max].map((pick) => volts.reduce((a, b) => pick(a, b)));
  const tones = runs.flatMap((run) => readingsOf(run).flatMap((own) => toneAt(own, run) ?? []));
  const tone = tones.includes('bad') ? 'bad' : tones.at(0);
  if (tone === 'bad')
    return {
      tone,
      headline: 'The battery collapsed',
      advice: 'Or it was switched off. Recharge it, and measure those trials again.',
    };
  if (tone)
    return {
      tone,
      headline: 'The battery ran low',
      advice: `Recharge it before it is under ${COURSE.rechargeVolts} V.`,
    };
  const advice =
    high > low
      ? `Its change moves the ratios by about ${percent(1 - low / high)}. Normalising takes that out.`
      : undefined;
  if (!runs.some(({ rig }) => isCourseRobot(rig)))
    return { tone: 'plain', headline: `The supply read ${low.toFixed(2)} V at its lowest`, advice };
  return { tone: 'good', headline: 'The battery held up', advice };
}

export function BatteryView(): JSX.Element {
  const plain = plainStudy.value;
  const modelled = useModelledStudy({}, () => canCompare.value);
  const study = useMemo(
    () => ({ ...plain, fit: modelled?.fit ?? null, output: modelled?.output }),
    [plain, modelled],
  );
  const effect = useMemo(() => batteryEffectIn(study), [study]);
  const model = study.fit && designedOutput(study.fit);
  if (study.runs.length === 0) return <Empty />;
  const runs = study.runs.map(({ run }) => run).filter((run) => readingsOf(run).length > 0);
  if (runs.length === 0) return <Placeholder title="These runs hold no battery readings" />;
  const trials = runs.flatMap((run) => run.trials).filter((trial) => trial.voltage !== null);
  const titles = {
    ...(trials.some((trial) => trial.startS !== null) && { 'battery-time': 'Time' }),
    ...(effect && { 'battery-spread': 'Spread', 'battery-gain': 'Gain' }),
    ...(trials.some((trial) => trial.frequencyHz !== null) && { 'battery-frequency': 'Frequency' }),
  };
  return (
    <View plots={<StudyPlots study={study} titles={titles} />}>
      <VerdictLine {...verdictOn(runs)} />
      {canCompare.value && !modelled && (
        <p class="remark" aria-busy="true">
          Comparing the runs…
        </p>
      )}
      {effect && <BatteryAnswer effect={effect} />}
      {effect && model && <OutputChoice model={model} outputs={study.fit?.outputs ?? []} />}
      {runs.map((run) => {
        const [first, last] = [0, -1].map((at) => readingsOf(run).at(at) ?? 0);
        return (
          <Group key={run.name} title={runLabel(run)}>
            <Figures>
              <BigFigure label="First trial" value={first.toFixed(2)} unit="V" tone={toneAt(first, run)} />
              <BigFigure label="Last trial" value={last.toFixed(2)} unit="V" tone={toneAt(last, run)} />
            </Figures>
          </Group>
        );
      })}
    </View>
  );
}
