import { signal } from '@preact/signals';
import { messageOf } from '../../shared/errors';

export interface Notice {
  kind: 'error' | 'done';
  text: string;
}

const MOST_SHOWN = 3;
const DONE_MS = 8000;

export const notices = signal<Notice[]>([]);

export function dismiss(notice: Notice): void {
  notices.value = notices.value.filter((other) => other !== notice);
}

function show(notice: Notice): void {
  notices.value = [...notices.peek().filter(({ text }) => text !== notice.text), notice].slice(-MOST_SHOWN);
}

/** Errors stay until they are dismissed. */
export function showError(error: unknown): void {
  show({ kind: 'error', text: messageOf(error) });
}

export function showDone(text: string): void {
  const notice: Notice = { kind: 'done', text };
  show(notice);
  setTimeout(() => dismiss(notice), DONE_MS);
}
