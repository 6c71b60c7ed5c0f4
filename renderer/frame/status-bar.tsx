import { FileText } from 'lucide-preact';
import type { JSX } from 'preact';
import { formatBytes } from '../../shared/common/text';
import type { CaptureStatus } from '../../shared/link/capture-status';
import { request } from '../bridge';
import { status } from '../state/app';
import { liveRun } from '../state/live';
import { SweepProgress } from './sweep-progress';

function linkText({ state, target }: CaptureStatus): string {
  return {
    closed: 'Not connected',
    connecting: 'Connecting…',
    open: `Connected to ${target}`,
    released: `Released ${target}`,
    waiting: `Waiting for ${target} to come back`,
  }[state];
}

export function StatusBar(): JSX.Element {
  const now = status.value;
  const connected = now.state !== 'closed';
  const logPath = now.takes.findLast((take) => take.logPath)?.logPath;
  const lostRows = liveRun.value?.lostRows ?? 0;
  return (
    <footer class="status-bar">
      <span class={`link-state ${now.state}`} role="status">
        {linkText(now)}
      </span>
      {connected && <span class="rate">{formatBytes(Math.round(now.bytesPerSecond))}/s</span>}
      {lostRows > 0 && <span class="doubt">Rows lost: {lostRows}</span>}
      <SweepProgress />
      <span class="grow" />
      {connected && now.state !== 'connecting' && !now.logging && <span class="doubt">Not logging</span>}
      {logPath && (
        <button
          type="button"
          class="quiet"
          title={`Show ${logPath}`}
          onClick={() => request('reveal', logPath)}
        >
          <FileText />
          {logPath.split(/[\\/]/).at(-1)}
        </button>
      )}
    </footer>
  );
}
