import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import type { ServerListing } from '../../shared/app/contract';
import { formatBytes, printable } from '../../shared/common/text';
import { readableName } from '../../shared/link/remote-names';
import { on, request } from '../bridge';
import { exportAllToServer } from '../exports';
import { settings } from '../state/app';
import { openPaths } from '../state/files';
import { shownRuns } from '../state/runs';
import { changeView, view } from '../state/study';
import { closeDialog } from '../state/view';
import { Dialog } from './dialog';

export function ServerDialog(): JSX.Element {
  const address = useSignal(view.peek().lastServer);
  const listing = useSignal<ServerListing | null>(null);
  const busy = useSignal(false);
  const share = useSignal<number | undefined>(undefined);
  useEffect(() => {
    const stop = on('transferShare', (value) => (share.value = value));
    // Closing the dialog hangs up, which also cancels a transfer.
    return () => {
      stop();
      void request('closeServer');
    };
  }, []);

  const during = async (work: () => Promise<unknown>): Promise<void> => {
    [busy.value, share.value] = [true, undefined];
    await work().finally(() => (busy.value = false));
  };
  const connect = (event: Event): Promise<void> => {
    event.preventDefault();
    listing.value = null;
    return during(async () => {
      listing.value = await request('openServer', address.value.trim());
      await changeView({ lastServer: address.value.trim() });
    });
  };
  const browse = (folder: string): Promise<void> =>
    during(async () => (listing.value = await request('browseServer', folder)));
  const fetch = (name: string): Promise<void> =>
    during(async () => {
      const paths = await request('fetchFromServer', name);
      closeDialog();
      await openPaths(paths);
    });
  const idle = !busy.value && listing.value !== null;

  return (
    <Dialog title="Files on a server" onClose={closeDialog}>
      <form class="options stretches" onSubmit={connect}>
        <label>
          SFTP host
          <input
            value={address.value}
            list="servers"
            placeholder="user@host, or a saved session"
            onInput={(event) => (address.value = event.currentTarget.value)}
          />
        </label>
        <datalist id="servers">
          {settings.value.sessions.map(
            ({ name, session }) => session.protocol === 'ssh' && <option key={name} value={name} />,
          )}
        </datalist>
        <button type="submit" disabled={busy.value || !address.value.trim()}>
          Log in
        </button>
      </form>
      <p class="remark keeps-lines">
        {listing.value
          ? printable(readableName(listing.value.folder))
          : 'A key file can be set under Settings > Network.'}
      </p>
      {listing.value && (
        <ul class="sessions" aria-label="Files">
          {[{ name: '..', isFolder: true, size: 0 }, ...listing.value.entries].map(
            ({ name, isFolder, size }) => (
              <li key={name}>
                <button
                  type="button"
                  class="link"
                  disabled={!idle}
                  onClick={() => (isFolder ? browse : fetch)(name)}
                >
                  {printable(readableName(name), 60) + (isFolder ? '/' : '')}
                </button>
                <span class="grow" />
                {!isFolder && <span class="muted">{formatBytes(size)}</span>}
              </li>
            ),
          )}
        </ul>
      )}
      <div class="buttons">
        {busy.value && <progress class="grow" aria-label="Transfer" value={share.value} />}
        <button type="button" disabled={!idle} onClick={() => fetch('.')}>
          Open this folder
        </button>
        <button
          type="button"
          disabled={!idle || shownRuns.value.length === 0}
          onClick={() => during(exportAllToServer)}
        >
          Export all to here
        </button>
        <button type="button" onClick={closeDialog}>
          Close
        </button>
      </div>
    </Dialog>
  );
}
