import { FileText, Folder, FolderDown, type LucideIcon, Server, Table } from 'lucide-preact';
import type { JSX } from 'preact';
import { useId } from 'preact/hooks';
import { safeName } from '../../shared/common/names';
import type { ShownRun } from '../../shared/plots/paint';
import { tableFiles } from '../../shared/writing/exports';
import { request } from '../bridge';
import { Choice } from '../controls/fields';
import { exportAll, exportRunDirectory } from '../exports';
import { settings } from '../state/app';
import { selectedRun, selectRun, shownRuns, usedPart } from '../state/runs';
import { saveFile } from '../state/save-file';
import { closeDialog, dialog } from '../state/view';
import { CloseButton, Dialog } from './dialog';

const TABLES = {
  txt: 'For load in MATLAB or Octave',
  mat: 'The same as a MAT file',
  csv: 'With units and standard errors',
} as const;

interface ItemProps {
  label: string;
  note: string;
  icon: LucideIcon;
  action(): unknown;
}

/** The button is stretched over the whole item, and named by its label alone. */
function Item({ label, note, icon: Icon, action }: ItemProps): JSX.Element {
  const noteId = useId();
  const start = (): unknown => {
    closeDialog();
    return action();
  };
  return (
    <div>
      <Icon />
      <button type="button" aria-describedby={noteId} onClick={start}>
        {label}
      </button>
      <span id={noteId}>{note}</span>
    </div>
  );
}

function RunItems({ shown }: { shown: ShownRun }): JSX.Element {
  const formats = Object.keys(TABLES) as (keyof typeof TABLES)[];
  return (
    <>
      {formats.flatMap((format) =>
        tableFiles(usedPart(shown), format, settings.value.analysis.lagUnit).map((file) => (
          <Item
            key={file.path}
            label={file.path}
            icon={Table}
            note={TABLES[format]}
            action={() => saveFile(file)}
          />
        )),
      )}
      {shown.run.method && (
        <Item
          label={`${safeName(shown.run.name)}/`}
          icon={Folder}
          note="Trial files, files.txt and a MATLAB script"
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
          <div class="export-ways">
            <Item
              label="Export all"
              note="Every table and plot, and the report, in a new folder"
              icon={FolderDown}
              action={exportAll}
            />
            <Item
              label="Report…"
              note="With your title, name and notes, as PDF or HTML"
              icon={FileText}
              action={() => (dialog.value = 'report')}
            />
            <Item
              label="To a server…"
              note="The same as Export all, sent by SFTP"
              icon={Server}
              action={() => (dialog.value = 'server')}
            />
          </div>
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
          <div class="export-parts">
            <RunItems shown={shown} />
          </div>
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
