import type { JSX } from 'preact';
import type { CaptureStatus } from '../../shared/capture-status';
import { formatBytes } from '../../shared/text';
import { request } from '../bridge';
import { status } from '../state/app';
import { liveRun } from '../state/live';

function linkText({ state, target }: CaptureStatus): string {
  return {
    closed: 'Not connected',
    connecting: 'Connecting…',
    open: `Connected to ${target}`,
    released: `Released ${target}`,
    waiting: `Waiting for ${target} to come back`,
  }[state];
}

function trialText({ board }: CaptureStatus): string | null {
  if (!board.inTrial && !board.progress) return null;
  const number = board.progress ? `${board.progress.trial} of ${board.progress.of}` : board.trialsBegun;
  return `Trial ${number}${board.frequencyHz ? `, ${board.frequencyHz} Hz` : ''}`;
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
      {connected && <span class={lostRows ? 'flag' : undefined}>Rows lost: {lostRows}</span>}
      <span>{trialText(now)}</span>
      <span class="grow" />
      {connected && now.state !== 'connecting' && !now.logging && <span class="flag">Not logging</span>}
      {logPath && (
        <button type="button" class="link" title={`Show ${logPath}`} onClick={() => request('revealLog')}>
          Log: {logPath.split(/[\\/]/).at(-1)}
        </button>
      )}
    </footer>
  );
}
