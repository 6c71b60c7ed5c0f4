import { BookOpen, Bot, ChartSpline, FolderOpen, Keyboard, type LucideIcon, Usb } from 'lucide-preact';
import type { JSX } from 'preact';
import { SIMULATED_PATH } from '../../shared/link/capture-status';
import { Button } from '../controls/buttons';
import { openExample } from '../state/example';
import { chooseAndOpen } from '../state/files';
import { showError } from '../state/notices';
import { chosenPath, connect, ports, refreshPorts } from '../state/ports';
import { showHelp } from '../state/view';

const NO_BOARD =
  'No board was found. Plug it in with a cable that carries data, or pick its port in the list above.';

async function connectToBoard(): Promise<void> {
  await refreshPorts();
  const path = boardPath();
  return path ? connect(path) : showError(NO_BOARD);
}

function boardPath(): string | undefined {
  const chosen = chosenPath();
  return chosen && chosen !== SIMULATED_PATH ? chosen : ports.value.find((port) => port.likelyArduino)?.path;
}

function Way({
  title,
  text,
  icon: Icon,
  onClick,
}: {
  title: string;
  text: string;
  icon: LucideIcon;
  onClick(): unknown;
}): JSX.Element {
  return (
    <button type="button" class="way" onClick={() => onClick()}>
      <Icon />
      <b>{title}</b>
      <span>{text}</span>
    </button>
  );
}

/** The first screen. */
export function Welcome(): JSX.Element {
  const path = boardPath();
  return (
    <div class="welcome">
      <h2>Measure a frequency response</h2>
      <p>
        Connect, then type <kbd>g</kbd>. Every byte is logged, and the Bode plot is drawn as the sweep runs.
      </p>
      <div class="ways">
        <Way
          title="Connect a board"
          text={path ? `On ${path}` : 'Plug it in by USB first'}
          icon={Usb}
          onClick={connectToBoard}
        />
        <Way
          title="Try the simulated robot"
          text="No hardware needed"
          icon={Bot}
          onClick={() => connect(SIMULATED_PATH)}
        />
        <Way
          title="Open a file"
          text="Or drop a log or table here"
          icon={FolderOpen}
          onClick={() => chooseAndOpen('files')}
        />
      </div>
      <div class="options">
        <Button label="Open an example run" icon={ChartSpline} kind="link" onClick={openExample} />
        <Button label="Read the manual" icon={BookOpen} kind="link" onClick={() => showHelp('lab')} />
        <Button label="Keys" icon={Keyboard} kind="link" onClick={() => showHelp('keys')} />
      </div>
    </div>
  );
}
