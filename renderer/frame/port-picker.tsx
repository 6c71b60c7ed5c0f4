import { useSignal, useSignalEffect } from '@preact/signals';
import type { JSX } from 'preact';
import { addressOf } from '../../shared/link/address';
import { request } from '../bridge';
import { focusAtOnce, NumberField } from '../controls/fields';
import { linkState, session } from '../state/app';
import { chosenPath, connect, pickedPath, pickPath, ports, refreshPorts } from '../state/ports';

/** The value of an option that asks for something to be typed. */
const OTHER = '\n';
const BAUD_RATES = [
  9600, 19_200, 38_400, 57_600, 115_200, 230_400, 250_000, 460_800, 500_000, 921_600, 1_000_000, 2_000_000,
];

export function PortPicker(): JSX.Element {
  const typing = useSignal(false);
  const path = chosenPath();
  const disabled = linkState.value !== 'closed';
  useSignalEffect(() => {
    if (linkState.value !== 'open') return;
    pickPath(addressOf(session.peek()));
    typing.value = false;
  });
  const listed = ports.value.some((port) => port.path === path);
  return (
    <div class="port">
      <label>
        <span>Port</span>
        <select
          class={typing.value ? 'narrow' : undefined}
          value={typing.value ? OTHER : path}
          disabled={disabled}
          onPointerEnter={refreshPorts}
          onFocus={refreshPorts}
          onChange={({ currentTarget: { value } }) => {
            typing.value = value === OTHER;
            pickedPath.value = typing.value ? '' : value;
          }}
        >
          {!listed && path && !typing.value && <option value={path}>{path}</option>}
          {ports.value.map((port) => (
            <option key={port.path} value={port.path}>
              {port.label}
            </option>
          ))}
          <option value={OTHER}>Type a path or address…</option>
        </select>
      </label>
      {typing.value && (
        <input
          aria-label="Path"
          placeholder="COM3, ssh://host"
          ref={focusAtOnce}
          disabled={disabled}
          onInput={({ currentTarget }) => (pickedPath.value = currentTarget.value.trim())}
          onKeyDown={({ key }) => key === 'Enter' && connect()}
        />
      )}
    </div>
  );
}

export function BaudPicker(): JSX.Element {
  const typing = useSignal(false);
  const { baudRate } = session.value;
  const change = (rate: number): Promise<void> => {
    typing.value = false;
    return request('changeSession', { baudRate: rate });
  };
  if (typing.value)
    return (
      <NumberField
        label="Baud"
        value={baudRate}
        range={[1, 100_000_000]}
        whole
        size={9}
        focused
        onChange={change}
        onLeave={() => (typing.value = false)}
      />
    );
  return (
    <label>
      <span>Baud</span>
      <select
        value={baudRate}
        onChange={({ currentTarget }) => {
          const { value } = currentTarget;
          // It shows the new rate only once the port has taken it.
          currentTarget.value = String(baudRate);
          return value === OTHER ? (typing.value = true) : change(Number(value));
        }}
      >
        {[...new Set([...BAUD_RATES, baudRate])]
          .sort((a, b) => a - b)
          .map((rate) => (
            <option key={rate} value={rate}>
              {rate}
            </option>
          ))}
        <option value={OTHER}>Other…</option>
      </select>
    </label>
  );
}
