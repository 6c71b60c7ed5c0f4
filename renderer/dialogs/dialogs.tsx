import type { JSX } from 'preact';
import { questions } from '../state/app';
import { columnPrompts } from '../state/files';
import { dialog } from '../state/view';
import { ColumnsDialog } from './columns-dialog';
import { EventLogDialog } from './event-log-dialog';
import { MultisineDialog, StepsDialog } from './experiment-dialog';
import { ExportDialog } from './export-dialog';
import { HelpDialog } from './help-dialog';
import { QuestionDialog } from './question-dialog';
import { RefineDialog } from './refine-dialog';
import { ReportDialog } from './report-dialog';
import { ServerDialog } from './server-dialog';
import { SessionsDialog } from './sessions-dialog';
import { SettingsDialog } from './settings-dialog';
import { SweepDialog } from './sweep-dialog';

const DIALOGS = {
  export: ExportDialog,
  report: ReportDialog,
  help: HelpDialog,
  settings: SettingsDialog,
  server: ServerDialog,
  sweep: SweepDialog,
  steps: StepsDialog,
  multisine: MultisineDialog,
  refine: RefineDialog,
  sessions: SessionsDialog,
  'event-log': EventLogDialog,
};

export function Dialogs(): JSX.Element {
  const Open = dialog.value && DIALOGS[dialog.value];
  const [prompt] = columnPrompts.value;
  const [question] = questions.value;
  return (
    <>
      {Open && <Open />}
      {prompt && <ColumnsDialog key={prompt.source} {...prompt} />}
      {question && <QuestionDialog key={question.id} question={question} />}
    </>
  );
}
