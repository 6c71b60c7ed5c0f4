import { signal } from '@preact/signals';
import { messageOf } from '../../shared/common/errors';
import { request } from '../bridge';

export interface Notice {
  /** `alarm`: the motors may be running. */
  kind: 'alarm' | 'error' | 'offer' | 'done';
  text: string;
  action?: { label: string; run(): unknown };
}

const MOST_SHOWN = 3;
const DONE_MS = 10_000;

export const notices = signal<Notice[]>([]);

export function dismiss(notice: Notice): void {
  notices.value = notices.value.filter((other) => other !== notice);
}

export function dismissText(text: string): void {
  notices.value = notices.peek().filter((notice) => notice.text !== text);
}

export function dismissAlarms(): void {
  notices.value = notices.peek().filter(({ kind }) => kind !== 'alarm');
}

const isNews = (kind: Notice['kind']): boolean => kind === 'done' || kind === 'offer';

/** The oldest makes way for a new one, unless it is an alarm. Only the latest news is worth its line. */
function show(notice: Notice): void {
  const stays = ({ kind, text }: Notice): boolean =>
    text !== notice.text && !(isNews(kind) && isNews(notice.kind));
  const all = [...notices.peek().filter(stays), notice];
  notices.value = all.filter(({ kind }, index) => kind === 'alarm' || index >= all.length - MOST_SHOWN);
}

/** Errors stay until they are dismissed. */
export function showError(error: unknown): void {
  show({ kind: 'error', text: messageOf(error) });
}

/** For what is neither a fault nor a success. It stays until it is dismissed. */
export function showRemark(text: string): void {
  show({ kind: 'offer', text });
}

export function showDanger(text: string): void {
  show({ kind: 'alarm', text });
}

export function showDone(text: string, action?: Notice['action']): void {
  const notice: Notice = { kind: 'done', text, action };
  show(notice);
  setTimeout(() => dismiss(notice), DONE_MS);
}

/** Says where something was written, and offers to show it. */
export function showSaved(words: string, path: string): void {
  showDone(`${words} ${path}`, { label: 'Open folder', run: () => request('reveal', path) });
}
