import { signal, useSignal, useSignalEffect } from '@preact/signals';
import type { JSX } from 'preact';
import { addressOf } from '../../shared/address';
import { type PortChoice, SIMULATED_PATH } from '../../shared/capture-status';
import { request } from '../bridge';
import { linkState, session } from '../state/app';
import { TextField } from './fields';

const TYPE_A_PATH = '\n';

const ports = signal<PortChoice[]>([
  { path: SIMULATED_PATH, label: 'Simulated robot', likelyArduino: false },
]);
/** The user's choice in this window. Until there is one, the list's best guess is followed. */
const picked = signal<string | null>(null);

/** A board that is plugged in beats the port used last time, which may be gone or simulated. */
export function chosenPath(): string {
  const path = addressOf(session.value);
  if (picked.value !== null) return picked.value;
  if (linkState.value !== 'closed') return path;
  const last = path === SIMULATED_PATH ? undefined : ports.value.find((port) => port.path === path);
  return (last ?? ports.value.find((port) => port.likelyArduino))?.path ?? (path || SIMULATED_PATH);
}

/** Call when a session is loaded, whose port then counts as chosen. */
export function pickPath(path: string): void {
  picked.value = path || null;
}

export async function refreshPorts(): Promise<void> {
  if (linkState.peek() === 'closed') ports.value = await request('listPorts');
}

export function PortPicker(): JSX.Element {
  const typing = useSignal(false);
  const path = chosenPath();
  const disabled = linkState.value !== 'closed';
  useSignalEffect(() => {
    if (linkState.value === 'open') pickPath(addressOf(session.peek()));
  });
  const listed = ports.value.some((port) => port.path === path);
  return (
    <>
      <label>
        <span>Port</span>
        <select
          class={typing.value ? 'port narrow' : 'port'}
          value={typing.value ? TYPE_A_PATH : path}
          disabled={disabled}
          onPointerEnter={refreshPorts}
          onFocus={refreshPorts}
          onChange={({ currentTarget: { value } }) => {
            typing.value = value === TYPE_A_PATH;
            picked.value = typing.value ? '' : value;
          }}
        >
          {!listed && path && <option value={path}>{path}</option>}
          {ports.value.map((port) => (
            <option key={port.path} value={port.path}>
              {port.label}
            </option>
          ))}
          <option value={TYPE_A_PATH}>Type a path or address…</option>
        </select>
      </label>
      {typing.value && (
        <span class="unlabelled">
          <TextField
            label="Path"
            value=""
            size={12}
            placeholder="COM3, ssh://host"
            disabled={disabled}
            onChange={(typed) => {
              picked.value = typed.trim();
            }}
          />
        </span>
      )}
    </>
  );
}
