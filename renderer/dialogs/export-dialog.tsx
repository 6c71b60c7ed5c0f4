import type { JSX } from 'preact';
import { tableFiles } from '../../shared/formats/exports';
import { safeName } from '../../shared/formats/names';
import type { ShownRun } from '../../shared/plots/paint';
import { request } from '../bridge';
import { Choice } from '../controls/fields';
import { exportAll, exportRunDirectory, saveFile, saveReport } from '../exports';
import { settings } from '../state/app';
import { selectedRun, selectRun, shownRuns, usedPart } from '../state/runs';
import { closeDialog, dialog } from '../state/view';
import { CloseButton, Dialog } from './dialog';

const TABLES = {
  txt: 'for load in MATLAB or Octave',
  mat: 'the same as a MAT file',
  csv: 'with units and standard errors',
} as const;

function Item({
  label,
  note,
  action,
}: {
  label: string;
  note: string;
  action(): Promise<void>;
}): JSX.Element {
  const start = (): Promise<void> => {
    closeDialog();
    return action();
  };
  return (
    <li>
      <button type="button" onClick={start}>
        {label}
      </button>
      <span class="muted">{note}</span>
    </li>
  );
}

function RunItems({ shown }: { shown: ShownRun }): JSX.Element {
  const formats = Object.keys(TABLES) as (keyof typeof TABLES)[];
  return (
    <>
      {formats.flatMap((format) =>
        tableFiles(usedPart(shown), format, settings.value.analysis.lagUnit).map((file) => (
          <Item key={file.path} label={file.path} note={TABLES[format]} action={() => saveFile(file)} />
        )),
      )}
      {shown.run.method && (
        <Item
          label={`${safeName(shown.run.name)}/`}
          note="trial files, files.txt and a MATLAB script"
          action={() => exportRunDirectory(shown)}
        />
      )}
    </>
  );
}

export function ExportDialog(): JSX.Element {
  const shown = selectedRun.value;
  return (
    <Dialog title="Export" onClose={closeDialog}>
      {shown ? (
        <>
          <ul class="actions">
            <Item
              label="Export all"
              note="every table and plot of the runs on show, in a new folder"
              action={exportAll}
            />
            <Item
              label="Report"
              note="one HTML file with plots, tables, warnings and model"
              action={saveReport}
            />
            <Item
              label="To a server…"
              note="the same as Export all, sent by SFTP"
              action={async () => void (dialog.value = 'server')}
            />
          </ul>
          <div class="options">
            <Choice
              label="Or one part of"
              value={shown.id}
              options={Object.fromEntries(shownRuns.value.map(({ id, run }) => [id, run.name]))}
              onChange={selectRun}
            />
            <Choice
              label="Lag in"
              value={settings.value.analysis.lagUnit}
              options={{ deg: 'degrees', rad: 'radians' }}
              onChange={(lagUnit) => request('changeAnalysis', { lagUnit })}
            />
          </div>
          <ul class="actions">
            <RunItems shown={shown} />
          </ul>
          <p class="remark">
            Each plot has its own buttons to copy it or save it. Excluded trials are left out of tables.
          </p>
        </>
      ) : (
        <p>There is nothing to export yet. Run a sweep or open a log.</p>
      )}
      <CloseButton label="Close" />
    </Dialog>
  );
}
