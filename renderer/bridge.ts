import type { ArgumentsOf, Events, ReplyOf, RequestName, WindowCommand } from '../shared/app/contract';

export async function request<Name extends RequestName>(
  name: Name,
  ...args: ArgumentsOf<Name>
): Promise<ReplyOf<Name>> {
  const outcome = await window.bodeterm.request(name, args);
  if ('error' in outcome) throw new Error(outcome.error);
  return outcome.reply as ReplyOf<Name>;
}

const news = new EventTarget();
window.bodeterm.listen((name, detail) => news.dispatchEvent(new CustomEvent(name, { detail })));

/** Returns a function that stops the listening. */
export function on<Name extends keyof Events>(
  name: Name,
  listener: (payload: Events[Name]) => void,
): () => void {
  const relay = (event: Event): void => listener((event as CustomEvent<Events[Name]>).detail);
  news.addEventListener(name, relay);
  return () => news.removeEventListener(name, relay);
}

export function onCommands(actions: Partial<Record<WindowCommand, () => unknown>>): () => void {
  return on('command', (command) => actions[command]?.());
}
