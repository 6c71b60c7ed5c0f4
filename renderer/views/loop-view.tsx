import { useSignalEffect } from '@preact/signals';
import { Copy } from 'lucide-preact';
import type { JSX } from 'preact';
import { RADIANS_PER_COMMAND } from '../../shared/common/run';
import { designFigures, firmwareText, marginRows } from '../../shared/control/design-text';
import type { Design } from '../../shared/control/outcome';
import type { OutputModel } from '../../shared/model/fit-runs';
import { fitTitle } from '../../shared/plots/model';
import { request } from '../bridge';
import { Button } from '../controls/buttons';
import { Details, Group, VerdictLine, View } from '../controls/panel';
import { StudyPlots, useModelledStudy } from '../plots/study-plots';
import { settings } from '../state/app';
import { showDone } from '../state/notices';
import { draftGains } from '../state/study';
import { Cautions } from './causes';
import { GainControls, TargetControls, TaskControls } from './design-controls';
import { DesignFigures, ModeChoice } from './design-parts';
import { NoModel } from './model-view';
import { OutputChoice } from './output-choice';

function Firmware({ model, result }: { model: OutputModel; result: Design }): JSX.Element {
  const code = firmwareText(result, model.magnitudeUnit, settings.value.analysis.countsPerTurn);
  const copy = async (): Promise<void> => {
    await request('writeClipboard', code);
    showDone('Copied the code.');
  };
  return (
    <>
      <pre class="keeps-lines">{code}</pre>
      <Button label="Copy the code" icon={Copy} onClick={copy} />
    </>
  );
}

export function LoopView(): JSX.Element {
  const study = useModelledStudy({ design: true });
  // A drag that is cut short must not linger.
  useSignalEffect(() => () => {
    draftGains.value = null;
  });
  if (!study?.fit || !study.design || !study.tuning) return <NoModel fit={study?.fit} />;
  const { model, result } = study.design;
  const inRadians = model.magnitudeUnit === RADIANS_PER_COMMAND;
  const { tone, headline, advice } = result.verdict;
  return (
    <View
      plots={
        <StudyPlots
          study={study}
          titles={{ step: 'Step', loop: 'Open loop', nyquist: 'Nyquist' }}
          pairFromPx={680}
        />
      }
    >
      <ModeChoice />
      {/* Its advice stands below the sliders, which must not move under the pointer. */}
      <VerdictLine tone={tone} headline={headline} />
      <DesignFigures figures={designFigures(result)} />
      <Group>
        <GainControls model={model} tuning={study.tuning} />
        <OutputChoice model={model} outputs={study.fit.outputs} />
      </Group>
      {advice && <p class={`remark ${tone}`}>{advice}</p>}
      <Details title="Tick, limit and targets">
        <div class="stacked-fields">
          <TaskControls model={model} />
          <TargetControls model={model} />
        </div>
      </Details>
      <Details>
        <Cautions texts={result.warnings.filter((text) => text !== advice)} />
        <Firmware model={model} result={result} />
        <ul class="causes" aria-label="Margins">
          {marginRows(result).map(([from, phase, gain]) => (
            <li key={from}>
              <b>{from}</b>
              <p>Phase: {phase}</p>
              <p>Gain: {gain}</p>
            </li>
          ))}
        </ul>
        <p class="remark">
          {fitTitle(`From the ${model.model} model`, study.fit)}. The sliders' gains act on{' '}
          {inRadians ? 'radians' : 'output units'} and seconds. The margins are those of the loop as the board
          runs it{result.hasFriction && ', without friction'}. Settling is to 2%, with the limit
          {result.hasFriction && ', friction'}
          {result.count ? " and the encoder's steps" : ''}.
        </p>
      </Details>
    </View>
  );
}
