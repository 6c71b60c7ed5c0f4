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

export const dialog = signal<
  'export' | 'settings' | 'sessions' | 'event-log' | 'sweep' | 'server' | 'report' | 'help' | null
>(null);

/** A page of the manual, or `page/anchor`. It is an object so that asking for the same place scrolls there again. */
export const helpPlace = signal({ target: 'lab' });

/** With no target, it opens where it was left. */
export function showHelp(target = helpPlace.peek().target): void {
  helpPlace.value = { target };
  dialog.value = 'help';
}

export function closeDialog(): void {
  dialog.value = null;
}
