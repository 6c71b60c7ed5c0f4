import { proxy } from 'comlink';
import type { ListedFile } from '../shared/app/contract';
import { messageOf } from '../shared/common/errors';
import { safeName, withDistinctFileNames } from '../shared/common/names';
import { type Figure, LIGHT } from '../shared/plots/figure';
import type { ShownRun } from '../shared/plots/paint';
import { paintOf } from '../shared/plots/paint';
import { FIGURE_NAMES, type Study, studyFigure } from '../shared/plots/study-figures';
import { spectraFigure, trialFigure } from '../shared/plots/trial';
import { allTableFiles, type ExportFile, textFile } from '../shared/writing/exports';
import { request } from './bridge';
import { figureImage } from './plots/plotly';
import { zoomOf } from './plots/zoom';
import { settings } from './state/app';
import { fileSets } from './state/files';
import { showDone, showError, showSaved } from './state/notices';
import { reportNotes, reportTitle } from './state/report';
import { fileStem, listedRuns, selectedRun, shownRuns, usedPart, wholeId } from './state/runs';
import { saveFile } from './state/save-file';
import { wholeStudy } from './state/study';
import { currentTrial, trialLabel } from './state/trial';
import { pathsOf } from './state/workspace';
import { modeller, worker } from './worker/client';

export type ReportFormat = 'html' | 'pdf';
type Write = (files: ExportFile[]) => Promise<void>;

async function intoNewFolder(name: string, fill: (write: Write) => Promise<void>): Promise<void> {
  const folder = await request('beginExport', `${name}-export`);
  if (!folder) return;
  await fill((files) => request('writeExport', folder, files));
  showSaved('Exported to', folder);
}

function exportRows({ id, run, excluded }: ShownRun, name: string, write: Write): Promise<void> {
  const trials = run.trials.map((trial) => trial.name);
  return worker().exportRows(wholeId(id), { name, trials, excluded }, proxy(write));
}

export function exportRunDirectory(shown: ShownRun): Promise<void> {
  return intoNewFolder(safeName(shown.run.name), (write) => exportRows(shown, shown.run.name, write));
}

function requireRuns(): ShownRun[] {
  if (shownRuns.value.length === 0)
    throw new Error('There is nothing to export yet. Run a sweep or open a log.');
  return shownRuns.value;
}

/** The files behind the runs on show. A capture that was not logged has none. */
async function sourceFiles(): Promise<(ListedFile | File)[]> {
  const sources = new Set(listedRuns.value.filter(({ hidden }) => !hidden).map(({ whole }) => whole.source));
  const lists = [...sources].map((source) => {
    const paths = pathsOf(source);
    const gone = (): ListedFile[] => paths.map((path) => ({ path: path.replaceAll('\\', '/'), size: -1 }));
    return fileSets.get(source)?.files ?? request('listFiles', paths).catch(gone);
  });
  return (await Promise.all(lists)).flat();
}

async function reportHtml(study: Study, author: string): Promise<ExportFile> {
  const html = await modeller().report({
    study,
    heading: { title: reportTitle.value, author, notes: reportNotes.value },
    sources: await worker().fingerprints(await sourceFiles()),
    countsPerTurn: settings.value.analysis.countsPerTurn,
    date: new Date(),
    plotlySource: await request('plotlySource'),
  });
  return textFile(`${fileStem(study.runs)}report.html`, html);
}

async function asPdf({ path, bytes }: ExportFile): Promise<ExportFile> {
  return { path: path.replace(/html$/, 'pdf'), bytes: await request('printPdf', bytes) };
}

/** False if the user cancelled. */
export async function saveReport(format: ReportFormat, author: string): Promise<boolean> {
  requireRuns();
  const report = await reportHtml(await wholeStudy(), author);
  return saveFile(format === 'pdf' ? await asPdf(report) : report);
}

async function allFigures(study: Study): Promise<Record<string, Figure>> {
  const figures: Record<string, Figure> = {};
  for (const name of FIGURE_NAMES) {
    const figure = studyFigure(study, name, LIGHT);
    if (figure) figures[name] = figure;
  }
  const { runs } = study;
  const [shown, trial] = [selectedRun.value, currentTrial.value];
  const detail = shown && trial && (await worker().detail(wholeId(shown.id), trial.name));
  if (shown && trial && detail) {
    figures[`${trial.name}-time`] = trialFigure(
      detail,
      trialLabel(shown, trial),
      paintOf(shown, runs),
      LIGHT,
    );
    figures[`${trial.name}-spectra`] = spectraFigure(
      detail,
      trialLabel(shown, trial),
      paintOf(shown, runs),
      LIGHT,
    );
  }
  return figures;
}

function folderName(): string {
  const runs = requireRuns();
  return runs.length === 1 ? safeName(runs[0].run.name) : 'runs';
}

async function writeAll(write: Write): Promise<void> {
  const runs = requireRuns();
  const study = await wholeStudy();
  for (const [index, run] of withDistinctFileNames(runs.map(usedPart)).entries()) {
    await write(allTableFiles(run, settings.value.analysis.lagUnit));
    // If a run's file has gone, its trial files cannot be made, but all the rest can.
    if (run.method)
      await exportRows(runs[index], run.name, write).catch((error) =>
        showError(`The trial files of ${run.name} were not exported: ${messageOf(error)}`),
      );
  }
  const report = await reportHtml(study, settings.value.report.author);
  await write([report]);
  // Nor does a PDF that cannot be made keep back the plots.
  await asPdf(report).then((pdf) => write([pdf]), showError);
  for (const [name, figure] of Object.entries(await allFigures(study))) {
    for (const format of ['png', 'svg'] as const) {
      await write([
        { path: `${name}.${format}`, bytes: await figureImage(figure, format, zoomOf(name, figure)) },
      ]);
    }
  }
}

export async function exportAll(): Promise<void> {
  await intoNewFolder(folderName(), writeAll);
}

export async function exportAllToServer(): Promise<void> {
  const folder = await request('beginServerExport', `${folderName()}-export`);
  await writeAll((files) => request('writeExport', folder, files));
  showDone(`Exported to ${await request('sendServerExport')}`);
}
