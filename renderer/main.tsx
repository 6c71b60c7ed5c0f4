import '@fontsource-variable/inter/wght.css';
import '@xterm/xterm/css/xterm.css';
import './styles/tokens.css';
import './styles/controls.css';
import './styles/frame.css';
import './styles/measure.css';
import './styles/banners.css';
import './styles/terminal.css';
import './styles/views.css';
import './styles/study.css';
import './styles/plots.css';
import './styles/tables.css';
import './styles/scope.css';
import './styles/welcome.css';
import './styles/dialogs.css';
import './styles/columns.css';
import './styles/help.css';
import { effect } from '@preact/signals';
import { type JSX, render } from 'preact';
import { on, onCommands } from './bridge';
import { Dialogs } from './dialogs/dialogs';
import { exportAll } from './exports';
import { Banners } from './frame/banners';
import { PlotsPane } from './frame/plots-pane';
import { Split } from './frame/split';
import { StatusBar } from './frame/status-bar';
import { Toolbar } from './frame/toolbar';
import { warmUpPlotly } from './plots/plotly';
import { linkState, loadState, status } from './state/app';
import { letExampleGiveWay, openExample } from './state/example';
import { analyseAgainOnChange, chooseAndOpen, openDropped, openPaths } from './state/files';
import { followCapture } from './state/live';
import { showError } from './state/notices';
import { refreshPorts, toggleConnection } from './state/ports';
import { turnToScopeForReadings } from './state/scope-turn';
import { dialog, pickTab, showHelp, terminalOpen } from './state/view';
import { restoreWorkspace } from './state/workspace';
import { showTerminal } from './terminal/board-terminal';
import { followKeys } from './terminal/keys';
import { TerminalPane } from './terminal/terminal-pane';

/** A page that is busy reopening files may not be idle for long, and Connect needs the list. */
const LATEST_PORT_LIST_MS = 300;

function App(): JSX.Element {
  return (
    <>
      <Toolbar />
      <Banners />
      <Split left={<TerminalPane />} right={<PlotsPane />} />
      <StatusBar />
      <Dialogs />
    </>
  );
}

/** The terminal keeps Tab for the board, so F6 is the way out of it. */
function focusNextPane(): void {
  const within = (selector: string): boolean => document.activeElement?.closest(selector) != null;
  if (within('.toolbar')) showTerminal();
  else {
    const target = within('.terminal-pane')
      ? '.plots-pane :is([aria-selected="true"], .welcome button)'
      : '.toolbar :enabled';
    document.querySelector<HTMLElement>(target)?.focus();
  }
}

function acceptDrops(): void {
  addEventListener('dragover', (event) => {
    event.preventDefault();
    document.body.classList.add('dropping');
  });
  addEventListener('dragleave', () => document.body.classList.remove('dropping'));
  addEventListener('drop', (event) => {
    event.preventDefault();
    document.body.classList.remove('dropping');
    if (event.dataTransfer?.files.length) void openDropped([...event.dataTransfer.files]);
  });
}

function followPorts(): void {
  addEventListener('focus', refreshPorts);
  void refreshPorts();
}

async function start(): Promise<void> {
  // Whatever a click or a menu sets going, its failure is shown in the window.
  addEventListener('unhandledrejection', (event) => {
    event.preventDefault();
    showError(event.reason);
  });
  on('open', openPaths);
  const paths = await loadState();
  render(<App />, document.body);
  onCommands({
    'open-files': () => chooseAndOpen('files'),
    'open-folder': () => chooseAndOpen('folder'),
    export: () => (dialog.value = 'export'),
    server: () => (dialog.value = 'server'),
    settings: () => (dialog.value = 'settings'),
    sessions: () => (dialog.value = 'sessions'),
    'event-log': () => (dialog.value = 'event-log'),
    'export-all': exportAll,
    'toggle-connection': toggleConnection,
    'next-pane': focusNextPane,
    'toggle-terminal': () => (terminalOpen.value ? (terminalOpen.value = false) : showTerminal()),
    'show-bode': () => pickTab('bode'),
    'show-scope': () => pickTab('scope'),
    'show-trial': () => pickTab('trial'),
    'show-battery': () => pickTab('battery'),
    'show-model': () => pickTab('model'),
    'show-design': () => pickTab('design'),
    report: () => (dialog.value = 'report'),
    help: () => showHelp(),
    keys: () => showHelp('keys'),
    example: openExample,
    'show-table': () => pickTab('table'),
  });
  acceptDrops();
  followKeys();
  letExampleGiveWay();
  followCapture();
  turnToScopeForReadings();
  analyseAgainOnChange();
  effect(() => {
    document.title =
      linkState.value === 'closed' ? 'bodeterm' : `${status.peek().target || 'Connecting'} - bodeterm`;
  });
  // The first listing stalls the main process, which has a part in every frame, so the first frame goes before it.
  requestIdleCallback(followPorts, { timeout: LATEST_PORT_LIST_MS });
  // Loading plotly stalls the page for a moment. Now, before any motor runs, is the best time for that.
  requestIdleCallback(() => setTimeout(warmUpPlotly, 300));
  await restoreWorkspace();
  await openPaths(paths);
}

void start();
