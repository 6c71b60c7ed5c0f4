import { useComputed } from '@preact/signals';
import { Activity, EyeOff } from 'lucide-preact';
import type { JSX } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { View } from '../controls/panel';
import { settings, theme } from '../state/app';
import { Placeholder } from '../views/empty';
import { ChartCanvas } from './chart-canvas';
import { type Scene, spectrumScene, tracesScene } from './scene';
import { ScopeBar } from './scope-bar';
import { ScopePanel } from './scope-panel';
import { type Screen, screenOf } from './screen';
import { currentSource } from './sources';
import { HistoryBar, Surface } from './surface';
import { watch } from './watch';

function Waiting({ title }: { title: string }): JSX.Element {
  return (
    <Placeholder icon={Activity} title={title}>
      <p>
        Every column of numbers is drawn here. A line may be <code>12,34,56</code>,{' '}
        <code>left:12,right:34</code> or Teleplot's <code>&gt;speed:12</code>.
      </p>
    </Placeholder>
  );
}

function NoTraces({ screen }: { screen: Screen }): JSX.Element {
  const fault = screen.fault.value;
  if (fault) {
    return (
      <Placeholder title="This cannot be drawn">
        <p>{fault[0].toUpperCase() + fault.slice(1)}</p>
      </Placeholder>
    );
  }
  if (screen.share.value < 1) return <div class="view" aria-busy />;
  return <Waiting title={screen.isLive.value ? 'Waiting for numbers' : 'There are no numbers in this'} />;
}

function Traces({ screen }: { screen: Screen }): JSX.Element {
  const isBare = useComputed(() => screen.frame.value?.picture.traces.length === 0);
  const scene = (before?: Scene): Scene | null => {
    const [frame, isStacked] = [screen.frame.value, settings.value.scope.layout === 'stacked'];
    const moving = screen.isFollowing.peek() ? before : undefined;
    return frame && tracesScene(frame, theme.value, isStacked, screen.cursorsS.value, moving);
  };
  return (
    <div class="stage traces">
      <ChartCanvas
        label="Channels against time"
        scene={scene}
        onColumns={(columns) => (screen.columns.value = columns)}
      />
      {isBare.value ? (
        <Placeholder icon={EyeOff} title="All channels are hidden" />
      ) : (
        <Surface screen={screen} />
      )}
    </div>
  );
}

function Spectra({ screen }: { screen: Screen }): JSX.Element {
  const scene = useComputed(() => {
    const [spectra, frame] = [screen.spectra.value, screen.calmFrame.peek()];
    return frame && Array.isArray(spectra) ? spectrumScene(frame, theme.value, spectra) : null;
  });
  const spectra = screen.spectra.value;
  return (
    <div class="stage spectra" aria-busy={spectra === null}>
      <ChartCanvas label="Spectra of what is in view" scene={() => scene.value} />
      {spectra && !scene.value && (
        <p class="empty">
          {typeof spectra === 'string' ? spectra : 'Too little moves in view to give a spectrum.'}
        </p>
      )}
    </div>
  );
}

function Instrument({ screen }: { screen: Screen }): JSX.Element {
  useLayoutEffect(() => watch(screen), []);
  const hasTraces = useComputed(() => screen.frame.value !== null && screen.fault.value === null).value;
  const plots = (
    <div class="plot scope">
      <ScopeBar screen={screen} hasTools={hasTraces} />
      {hasTraces ? (
        <>
          <Traces screen={screen} />
          <HistoryBar screen={screen} />
          {screen.showsSpectrum.value && <Spectra screen={screen} />}
        </>
      ) : (
        <NoTraces screen={screen} />
      )}
    </div>
  );
  if (!hasTraces) return plots;
  return (
    <View plots={plots}>
      <ScopePanel screen={screen} />
    </View>
  );
}

export function ScopeView(): JSX.Element {
  const source = currentSource.value;
  if (!source) return <Waiting title="Connect a board, or open a file" />;
  return <Instrument key={source.id} screen={screenOf(source)} />;
}
