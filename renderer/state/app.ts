import { batch, computed, signal } from '@preact/signals';
import type { Config, PendingQuestion } from '../../shared/app/contract';
import { QUIET_BOARD } from '../../shared/board/watcher';
import type { CaptureStatus } from '../../shared/link/capture-status';
import { DARK, LIGHT } from '../../shared/plots/figure';
import { on, request } from '../bridge';
import { dismissAlarms, showDanger, showDone, showError } from './notices';

/** Nothing reads this before `loadState` has filled it. */
export const config = signal(undefined as unknown as Config);
export const session = computed(() => config.value.session);
export const settings = computed(() => config.value.settings);

export const status = signal<CaptureStatus>({
  state: 'closed',
  target: '',
  takes: [],
  logging: false,
  heldLog: null,
  bytesPerSecond: 0,
  hint: null,
  dtr: true,
  rts: true,
  canReset: false,
  board: QUIET_BOARD,
  motors: 'idle',
});
export const linkState = computed(() => status.value.state);
export const motorState = computed(() => status.value.motors);
export const tapeLength = signal(0);
export const questions = signal<PendingQuestion[]>([]);

const darkScheme = matchMedia('(prefers-color-scheme: dark)');
export const theme = signal(darkScheme.matches ? DARK : LIGHT);
darkScheme.addEventListener('change', () => {
  theme.value = darkScheme.matches ? DARK : LIGHT;
});

/** Mirrors the main process's state here. Returns the paths that wait to be opened. */
export async function loadState(): Promise<string[]> {
  on('config', (value) => (config.value = value));
  on('status', (value) => {
    // The doubt about the motors is over once the board shows what they are doing.
    if (value.state === 'open' && value.motors !== motorState.peek() && value.motors !== 'stopping')
      dismissAlarms();
    status.value = value;
  });
  on('tapeLength', (value) => (tapeLength.value = value));
  on('questions', (value) => (questions.value = value));
  on('notice', ({ level, text }) => ({ info: showDone, error: showError, danger: showDanger })[level](text));
  const start = await request('startUp');
  batch(() => {
    config.value = start.config;
    status.value = start.status;
    tapeLength.value = start.tapeLength;
    questions.value = start.questions;
  });
  start.errors.forEach(showError);
  return start.paths;
}
