import { signal } from '@preact/signals';

export const TABS = {
  bode: 'Bode',
  scope: 'Scope',
  trial: 'Trial',
  table: 'Table',
  battery: 'Battery',
  model: 'Model',
  design: 'Design',
} as const;
export type Tab = keyof typeof TABS;
export const tab = signal<Tab>('bode');

let isPicked = false;
/** The tab that the window left when it turned to the Scope by itself. */
let turnedFrom: Tab | null = null;
tab.subscribe((name) => {
  isPicked ||= name !== 'bode' && name !== 'scope';
  if (name !== 'scope') turnedFrom = null;
});

/** The user's own choice, which arriving numbers do not overrule. */
export function pickTab(name: Tab): void {
  [isPicked, turnedFrom] = [true, null];
  tab.value = name;
}

export function hasPickedTab(): boolean {
  return isPicked;
}

export function turnToScope(): void {
  if (tab.peek() !== 'scope') turnedFrom = tab.peek();
  tab.value = 'scope';
}

/** Undoes `turnToScope`, unless the user has chosen since. */
export function turnBack(): void {
  if (turnedFrom) tab.value = turnedFrom;
}

/** It starts folded, and opens with the first connection. */
export const terminalOpen = signal(false);

export const dialog = signal<
  | 'export'
  | 'settings'
  | 'sessions'
  | 'event-log'
  | 'sweep'
  | 'steps'
  | 'multisine'
  | 'refine'
  | 'server'
  | 'report'
  | 'help'
  | null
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
