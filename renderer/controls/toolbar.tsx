import { computed } from '@preact/signals';
import type { JSX } from 'preact';
import { parseAddress } from '../../shared/address';
import { COURSE } from '../../shared/course';
import { request } from '../bridge';
import { linkState, session, status } from '../state/app';
import { chooseAndOpen } from '../state/files';
import { notices } from '../state/notices';
import { selectedRun } from '../state/runs';
import { dialog } from '../state/view';
import { NumberField } from './fields';
import { GoButton, StopButton } from './motor-buttons';
import { chosenPath, PortPicker } from './port-picker';

const SPEEDS = [9600, 19_200, 38_400, 57_600, 115_200, 230_400, 250_000, 500_000, 1_000_000, 2_000_000];

const volts = computed(() => status.value.board.volts);

export async function toggleConnection(): Promise<void> {
  if (linkState.value !== 'closed') return request('disconnect');
  notices.value = [];
  await request('changeSession', parseAddress(chosenPath()));
  await request('connect');
}

export function Toolbar(): JSX.Element {
  const state = linkState.value;
  const low = volts.value !== null && volts.value < COURSE.rechargeVolts;
  return (
    <header class="toolbar">
      <h1 class="unseen">bodeterm</h1>
      <PortPicker />
      <NumberField
        label="Speed"
        value={session.value.baudRate}
        range={[1, 100_000_000]}
        whole
        size={8}
        list="speeds"
        onChange={(baudRate) => request('changeSession', { baudRate })}
      />
      <datalist id="speeds">
        {SPEEDS.map((speed) => (
          <option key={speed} value={speed} />
        ))}
      </datalist>
      <button type="button" class={state === 'closed' ? 'primary wide' : 'wide'} onClick={toggleConnection}>
        {state === 'closed' ? 'Connect' : 'Disconnect'}
      </button>
      <button
        type="button"
        class={state === 'released' ? 'primary' : undefined}
        title="Free the port so that a sketch can be uploaded, keeping the terminal and the log"
        disabled={state === 'closed' || state === 'connecting'}
        onClick={() => request('toggleRelease')}
      >
        {state === 'released' ? 'Resume' : 'Release port'}
      </button>
      <span class="gap" />
      <GoButton />
      <StopButton />
      <span class="gap" />
      <button type="button" onClick={() => chooseAndOpen('files')}>
        Open
      </button>
      <button type="button" disabled={!selectedRun.value} onClick={() => (dialog.value = 'export')}>
        Export
      </button>
      <span class="grow" />
      <span class={low ? 'battery flag' : 'battery'}>
        Battery {volts.value === null ? '–' : `${volts.value.toFixed(2)} V`}
      </span>
    </header>
  );
}
