import { signal } from '@preact/signals';
import { addressOf, parseAddress } from '../../shared/link/address';
import { type PortChoice, SIMULATED_PATH } from '../../shared/link/capture-status';
import { request } from '../bridge';
import { linkState, session } from './app';
import { notices } from './notices';

export const ports = signal<PortChoice[]>([
  { path: SIMULATED_PATH, label: 'Simulated robot', likelyArduino: false },
]);
/** The user's choice in this window. Until there is one, the list's best guess is followed. */
export const pickedPath = signal<string | null>(null);

/** A board that is plugged in beats the port used last time, which may be gone or simulated. */
export function chosenPath(): string {
  const path = addressOf(session.value);
  if (pickedPath.value !== null) return pickedPath.value;
  if (linkState.value !== 'closed') return path;
  const last = path === SIMULATED_PATH ? undefined : ports.value.find((port) => port.path === path);
  return (last ?? ports.value.find((port) => port.likelyArduino))?.path ?? (path || SIMULATED_PATH);
}

/** Call when a session is loaded, whose port then counts as chosen. */
export function pickPath(path: string): void {
  pickedPath.value = path || null;
}

export async function refreshPorts(): Promise<void> {
  if (linkState.peek() === 'closed') ports.value = await request('listPorts');
}

export async function connect(path = chosenPath()): Promise<void> {
  notices.value = notices.value.filter(({ kind }) => kind === 'alarm');
  await request('changeSession', parseAddress(path));
  await request('connect');
}

export function toggleConnection(): Promise<void> {
  return linkState.value === 'closed' ? connect() : request('disconnect');
}
