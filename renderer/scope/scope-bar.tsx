import {
  AudioLines,
  Columns3,
  type LucideIcon,
  Maximize2,
  Pause,
  Play,
  X,
  ZoomIn,
  ZoomOut,
} from 'lucide-preact';
import type { JSX } from 'preact';
import { request } from '../bridge';
import { Button, IconButton, Segments } from '../controls/buttons';
import { settings } from '../state/app';
import { closeInScope, scopeChoice } from '../state/scope-files';
import type { Screen } from './screen';
import { choiceFor, sources } from './sources';

function Toggle({
  label,
  icon: Icon,
  isOn,
  onClick,
}: {
  label: string;
  icon: LucideIcon;
  isOn: boolean;
  onClick(): unknown;
}): JSX.Element {
  return (
    <button
      type="button"
      class="quiet toggle"
      title={label}
      aria-label={label}
      aria-pressed={isOn}
      onClick={onClick}
    >
      <Icon />
      <span>{label}</span>
    </button>
  );
}

function Picker({
  label,
  names,
  index,
  onPick,
}: {
  label: string;
  names: string[];
  index: number;
  onPick(index: number): unknown;
}): JSX.Element {
  return (
    <select aria-label={label} value={index} onChange={(event) => onPick(event.currentTarget.selectedIndex)}>
      {names.map((name, k) => (
        <option key={String(k)} value={k}>
          {name}
        </option>
      ))}
    </select>
  );
}

function SourceName({ screen }: { screen: Screen }): JSX.Element {
  const [all, source, parts] = [sources.value, screen.source.value, screen.parts.value];
  const ownSet = 'file' in source && source.ownSet;
  return (
    <div class="source">
      {all.length > 1 ? (
        <Picker
          label="Source"
          names={all.map(({ name }) => name)}
          index={all.indexOf(source)}
          onPick={(index) => (scopeChoice.value = choiceFor(all[index]))}
        />
      ) : (
        <b title={source.name}>{source.name}</b>
      )}
      {parts.length > 1 && (
        <Picker
          label="Part"
          names={parts}
          index={screen.part.value}
          onPick={(part) => screen.readAnew({ part })}
        />
      )}
      {screen.isSimulated && <span class="muted">simulated</span>}
      {ownSet && <IconButton label={`Close ${source.name}`} icon={X} onClick={() => closeInScope(ownSet)} />}
      {screen.share.value < 1 && (
        <progress aria-label={`Reading ${source.name}`} value={screen.share.value} />
      )}
    </div>
  );
}

function Tools({ screen }: { screen: Screen }): JSX.Element {
  const { showsSpectrum, isFollowing } = screen;
  return (
    <div class="tools">
      {screen.isLive.value && (
        <Button
          label={isFollowing.value ? 'Pause' : 'Resume'}
          icon={isFollowing.value ? Pause : Play}
          kind={isFollowing.value ? 'pause' : 'pause primary'}
          onClick={() => (isFollowing.value ? screen.pause() : screen.resume())}
        />
      )}
      <IconButton label="Zoom in" icon={ZoomIn} onClick={() => screen.zoom(0.5)} />
      <IconButton label="Zoom out" icon={ZoomOut} onClick={() => screen.zoom(2)} />
      <IconButton label="Show all" icon={Maximize2} onClick={() => screen.showAll()} />
      <Toggle
        label="Cursors"
        icon={Columns3}
        isOn={screen.cursorsS.value.length > 0}
        onClick={() => screen.toggleCursors()}
      />
      <Toggle
        label="Spectrum"
        icon={AudioLines}
        isOn={showsSpectrum.value}
        onClick={() => (showsSpectrum.value = !showsSpectrum.value)}
      />
      <Segments
        label="Layout"
        value={settings.value.scope.layout}
        options={{ stacked: 'Stack', overlaid: 'Overlay' }}
        onChange={(layout) => request('changeScope', { layout })}
      />
    </div>
  );
}

export function ScopeBar({ screen, hasTools }: { screen: Screen; hasTools: boolean }): JSX.Element {
  return (
    <div class="scope-bar">
      <SourceName screen={screen} />
      {hasTools && <Tools screen={screen} />}
    </div>
  );
}
