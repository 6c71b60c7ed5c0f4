import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { addressOf, parseAddress } from '../../shared/link/address';
import { request } from '../bridge';
import { Tabs } from '../controls/tabs';
import { config, linkState, session, settings } from '../state/app';
import { chosenPath, pickPath } from '../state/ports';
import { closeDialog } from '../state/view';
import { CloseButton, Dialog } from './dialog';
import { SessionRoute } from './session-route';

const PAGES = { list: 'Sessions', route: 'Proxy, terminal and forwarding' };

async function load(name: string | null): Promise<void> {
  await request('loadSession', name);
  pickPath(addressOf(session.peek()));
  closeDialog();
}

function SessionItem({ name, summary }: { name: string | null; summary: string }): JSX.Element {
  const sure = useSignal(false);
  const label = name ?? 'Default settings';
  return (
    <li>
      <b>{label}</b>
      <span class="muted grow">
        {summary}
        {config.value.sessionName === name && ' (in use)'}
      </span>
      <button
        type="button"
        aria-label={`Load ${label}`}
        disabled={linkState.value !== 'closed'}
        onClick={() => load(name)}
      >
        Load
      </button>
      <button
        type="button"
        disabled={name === null}
        onClick={() => (sure.value && name !== null ? request('deleteSession', name) : (sure.value = true))}
      >
        {sure.value ? 'Really delete' : 'Delete'}
      </button>
    </li>
  );
}

export function SessionsDialog(): JSX.Element {
  const name = useSignal(config.peek().sessionName ?? '');
  const page = useSignal<keyof typeof PAGES>('list');
  const report = useSignal<string[]>([]);
  const { sessions } = settings.value;
  const wanted = name.value.trim();
  const save = async (): Promise<void> => {
    await request('changeSession', parseAddress(chosenPath()));
    await request('saveSession', wanted);
  };
  const importButton = (label: string, from: 'this-computer' | 'file'): JSX.Element => (
    <button type="button" onClick={async () => (report.value = await request('importPutty', from))}>
      {label}
    </button>
  );
  return (
    <Dialog title="Saved sessions" onClose={closeDialog}>
      <Tabs label="Sessions and their settings" tabs={PAGES} current={page}>
        {page.value === 'route' ? (
          <SessionRoute />
        ) : (
          <>
            <ul class="sessions">
              <SessionItem name={null} summary="" />
              {sessions.map((saved) => (
                <SessionItem key={saved.name} name={saved.name} summary={addressOf(saved.session)} />
              ))}
            </ul>
            <div class="options">
              {importButton('Import from PuTTY', 'this-computer')}
              {importButton('Import a .reg file…', 'file')}
            </div>
            <p class="keeps-lines" role="status">
              {report.value.join('\n')}
            </p>
          </>
        )}
      </Tabs>
      <div class="options">
        <label>
          Save the settings in use as
          <input
            maxLength={100}
            value={name.value}
            onInput={(event) => (name.value = event.currentTarget.value)}
          />
        </label>
        <button type="button" disabled={!wanted} onClick={save}>
          {sessions.some((saved) => saved.name === wanted) ? 'Replace' : 'Save'}
        </button>
      </div>
      <CloseButton label="Close" />
    </Dialog>
  );
}
