import { signal } from '@preact/signals';
import { selectRun } from './runs';

export const TABS = {
  bode: 'Bode',
  trial: 'Trial',
  table: 'Table',
  battery: 'Battery',
  model: 'Model',
  design: 'Design',
} as const;
export type Tab = keyof typeof TABS;
export const tab = signal<Tab>('bode');

/** The trial in the Trial view. Null follows the running trial, or else the latest. */
export const pickedTrial = signal<{ runId: string; name: string } | null>(null);

export const dialog = signal<'export' | 'settings' | 'sessions' | 'event-log' | 'sweep' | 'server' | null>(
  null,
);

export function closeDialog(): void {
  dialog.value = null;
}

export function showTrial(runId: string, name: string): void {
  selectRun(runId);
  pickedTrial.value = { runId, name };
  tab.value = 'trial';
}
