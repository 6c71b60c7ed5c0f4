import { BatteryLow, BatteryMedium, CircleHelp, Download, FolderOpen, Settings } from 'lucide-preact';
import type { JSX } from 'preact';
import { request } from '../bridge';
import { Button, IconButton } from '../controls/buttons';
import { linkState } from '../state/app';
import { isBatteryLow, liveVolts } from '../state/board';
import { chooseAndOpen } from '../state/files';
import { toggleConnection } from '../state/ports';
import { selectedRun } from '../state/runs';
import { dialog, showHelp } from '../state/view';
import { MeasureMenu } from './measure-menu';
import { GoButton, StopButton } from './motor-buttons';
import { BaudPicker, PortPicker } from './port-picker';

function Battery(): JSX.Element | null {
  const volts = liveVolts.value;
  if (volts === null) return null;
  const low = isBatteryLow.value;
  return (
    <span class={low ? 'battery bad' : 'battery'} title="The battery's latest reading">
      {low ? <BatteryLow /> : <BatteryMedium />}
      <span class="unseen">Battery </span>
      {volts.toFixed(2)} V
    </span>
  );
}

export function Toolbar(): JSX.Element {
  const state = linkState.value;
  return (
    <header class="toolbar">
      <h1 class="unseen">bodeterm</h1>
      <PortPicker />
      <BaudPicker />
      <Button
        label={state === 'closed' ? 'Connect' : 'Disconnect'}
        kind={state === 'closed' ? 'primary wide' : 'wide'}
        onClick={toggleConnection}
      />
      {state !== 'closed' && state !== 'connecting' && (
        <Button
          label={state === 'released' ? 'Resume' : 'Release port'}
          kind={state === 'released' ? 'primary wide' : 'wide'}
          title="Free the port so that a sketch can be uploaded, keeping the terminal and the log"
          onClick={() => request('toggleRelease')}
        />
      )}
      <span class="rule" />
      <GoButton />
      <StopButton />
      <MeasureMenu />
      <span class="grow" />
      <Battery />
      <Button
        label="Open"
        icon={FolderOpen}
        kind="quiet shrinks"
        title="Open logs or tables"
        onClick={() => chooseAndOpen('files')}
      />
      <Button
        label="Export"
        icon={Download}
        kind="quiet shrinks"
        title="Export tables, plots or a report"
        disabled={!selectedRun.value}
        onClick={() => (dialog.value = 'export')}
      />
      <IconButton label="Settings" icon={Settings} onClick={() => (dialog.value = 'settings')} />
      <IconButton label="Help" icon={CircleHelp} onClick={() => showHelp()} />
    </header>
  );
}
