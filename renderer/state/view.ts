import { signal } from '@preact/signals';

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

/** It starts folded, and opens with the first connection. */
export const terminalOpen = signal(false);

export const dialog = signal<'export' | 'settings' | 'sessions' | 'event-log' | 'sweep' | 'server' | null>(
  null,
);

export function closeDialog(): void {
  dialog.value = null;
}
