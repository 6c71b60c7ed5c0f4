import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { defaultTitle, LONGEST } from '../../shared/report/heading';
import { request } from '../bridge';
import { Button } from '../controls/buttons';
import { type ReportFormat, saveReport } from '../exports';
import { settings } from '../state/app';
import { reportNotes, reportTitle } from '../state/report';
import { shownRuns } from '../state/runs';
import { closeDialog, dialog } from '../state/view';
import { CloseButton, Dialog } from './dialog';

function ReportForm(): JSX.Element {
  const author = useSignal(settings.value.report.author);
  const busy = useSignal(false);
  const save = async (format: ReportFormat): Promise<void> => {
    busy.value = true;
    const saved = await saveReport(format, author.value).finally(() => (busy.value = false));
    if (saved && dialog.value === 'report') closeDialog();
  };
  return (
    <>
      <div class="report-fields">
        <label>
          <span>Title</span>
          <input
            value={reportTitle.value}
            maxLength={LONGEST.title}
            placeholder={defaultTitle(shownRuns.value)}
            onInput={({ currentTarget }) => (reportTitle.value = currentTarget.value)}
          />
        </label>
        <label>
          <span>Author</span>
          <input
            value={author.value}
            maxLength={LONGEST.author}
            onInput={({ currentTarget }) => (author.value = currentTarget.value)}
            onChange={() => request('changeReport', { author: author.value })}
          />
        </label>
        <label>
          <span>Notes</span>
          <textarea
            rows={6}
            value={reportNotes.value}
            placeholder="The rig, what you changed, what you conclude"
            onInput={({ currentTarget }) => (reportNotes.value = currentTarget.value)}
          />
        </label>
      </div>
      <p class="remark">
        It holds the ticked runs with their models, warnings and tables. It adds a controller if you have set
        gains for this model, or have Design open.
      </p>
      <div class="buttons">
        <span class="grow muted" role="status">
          {busy.value && 'Making the report…'}
        </span>
        <Button label="Close" onClick={closeDialog} />
        <Button label="Save as HTML" disabled={busy.value} onClick={() => save('html')} />
        <Button label="Save as PDF" kind="primary" disabled={busy.value} onClick={() => save('pdf')} />
      </div>
    </>
  );
}

export function ReportDialog(): JSX.Element {
  return (
    <Dialog title="Report" onClose={closeDialog}>
      {shownRuns.value.length > 0 ? (
        <ReportForm />
      ) : (
        <>
          <p>There is nothing to report yet. Run a sweep or open a log.</p>
          <CloseButton label="Close" />
        </>
      )}
    </Dialog>
  );
}
