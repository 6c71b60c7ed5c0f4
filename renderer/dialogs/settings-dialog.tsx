import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { plural } from '../../shared/common/text';
import { request } from '../bridge';
import { Check, Choice, NumberField, TextField } from '../controls/fields';
import { Tabs } from '../controls/tabs';
import { config, session, settings } from '../state/app';
import { closeDialog } from '../state/view';
import { CloseButton, Dialog } from './dialog';
import { SESSION_FIELDS, type SessionField } from './session-fields';

const PAGES = {
  serial: 'Serial',
  network: 'Network',
  logging: 'Logging',
  terminal: 'Terminal',
  appearance: 'Appearance',
  analysis: 'Analysis',
  simulation: 'Simulated robot',
};
type Page = keyof typeof PAGES;

const REMARKS: Partial<Record<Page, string>> = {
  serial: 'A change of anything but the baud rate opens the port again, which resets most Arduinos.',
  network: 'Type the host in the Port list, as ssh://user@host, telnet://host:2000 or raw://host:2000.',
  logging: 'A new folder or name is used from the next log on: Connection > Begin a New Log.',
  analysis: 'A change recomputes all open runs.',
  simulation: 'These are used from the next Connect on.',
};

const page = signal<Page>('serial');

function Setting({ field }: { field: SessionField }): JSX.Element {
  const { key, label, options, range, placeholder } = field;
  const value = session.value[key];
  const onChange = (changed: unknown): Promise<void> => request('changeSession', { [key]: changed });
  if (typeof value === 'boolean') return <Check label={label} value={value} onChange={onChange} />;
  if (options)
    return <Choice<string | number> label={label} value={value} options={options} onChange={onChange} />;
  if (typeof value === 'number')
    return <NumberField label={label} value={value} range={range} onChange={onChange} />;
  return <TextField label={label} value={value} placeholder={placeholder} onChange={onChange} />;
}

function AnalysisPage(): JSX.Element {
  const { method, countsPerTurn, outputNames, remembered } = settings.value.analysis;
  const layouts = Object.keys(remembered).length;
  return (
    <>
      <Choice
        label="Method"
        value={method}
        options={{ fit: 'fit: least squares', fft: 'fft: nearest bin, as in the course' }}
        onChange={(changed) => request('changeAnalysis', { method: changed })}
      />
      <NumberField
        label="Counts a wheel turn"
        value={countsPerTurn}
        range={[1, 1e9]}
        onChange={(changed) => request('changeAnalysis', { countsPerTurn: changed })}
      />
      {['First output', 'Second output'].map((label, index) => (
        <TextField
          key={label}
          label={label}
          value={outputNames[index]}
          check={(text) => (text.trim() && text.length <= 40 ? '' : 'Give a name of up to 40 characters.')}
          onChange={(name) =>
            request('changeAnalysis', { outputNames: outputNames.with(index, name.trim()) })
          }
        />
      ))}
      <button type="button" disabled={!layouts} onClick={() => request('changeAnalysis', { remembered: {} })}>
        Forget the columns of {plural(layouts, 'table layout')}
      </button>
    </>
  );
}

export function SettingsDialog(): JSX.Element {
  const { sessionName } = config.value;
  const current = page.value;
  return (
    <Dialog
      title={sessionName === null ? 'Settings' : `Settings of ${sessionName}`}
      wide
      onClose={closeDialog}
    >
      <Tabs label="Kinds of setting" tabs={PAGES} current={page}>
        <div class="form">
          {current === 'appearance' && (
            <Choice
              label="Theme"
              value={settings.value.view.theme}
              options={{ system: 'as the system', light: 'light', dark: 'dark' }}
              onChange={(theme) => request('changeView', { theme })}
            />
          )}
          {current === 'analysis' ? (
            <AnalysisPage />
          ) : (
            SESSION_FIELDS[current].map((field) => <Setting key={field.key} field={field} />)
          )}
          <p class="remark">
            {REMARKS[current]}{' '}
            {sessionName !== null && current !== 'analysis' && 'To keep changes, save the session again.'}
          </p>
        </div>
      </Tabs>
      <CloseButton label="Done" />
    </Dialog>
  );
}
