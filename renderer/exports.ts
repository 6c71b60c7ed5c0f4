import { proxy } from 'comlink';
import { allTableFiles, type ExportFile } from '../shared/formats/exports';
import { safeName, withDistinctFileNames } from '../shared/formats/names';
import { bodeFigure, type ShownRun } from '../shared/plots/bode';
import { PLAIN_UNITS } from '../shared/plots/bode-axes';
import { type Figure, LIGHT } from '../shared/plots/figure';
import { spectraFigure, trialFigure } from '../shared/plots/trial';
import { request } from './bridge';
import { figureImage } from './plots/plotly';
import { currentTrial, trialLabel } from './plots/trial-view';
import { settings } from './state/app';
import { showDone } from './state/notices';
import { selectedRun, shownRuns, usedPart } from './state/runs';
import { worker } from './worker/client';

type Write = (files: ExportFile[]) => Promise<void>;

export async function saveFile(file: ExportFile): Promise<void> {
  const path = await request('saveFile', file);
  if (path) showDone(`Saved ${path}`);
}

async function intoNewFolder(name: string, fill: (write: Write) => Promise<void>): Promise<void> {
  const folder = await request('beginExport', `${name}-export`);
  if (!folder) return;
  await fill((files) => request('writeExport', folder, files));
  showDone(`Exported to ${folder}`);
}

export function exportRunDirectory({ id, run, excluded }: ShownRun): Promise<void> {
  return intoNewFolder(safeName(run.name), (write) =>
    worker().exportRows(id, run.name, excluded, proxy(write)),
  );
}

async function allFigures(runs: ShownRun[]): Promise<Record<string, Figure>> {
  const figures: Record<string, Figure> = {};
  const bode = bodeFigure(runs, PLAIN_UNITS, LIGHT);
  if (bode.data.length) figures.bode = bode;
  const [shown, trial] = [selectedRun.value, currentTrial.value];
  const detail = shown && trial && (await worker().detail(shown.id, trial.name));
  if (shown && trial && detail) {
    figures[`${trial.name}-time`] = trialFigure(detail, trialLabel(shown, trial), LIGHT);
    figures[`${trial.name}-spectra`] = spectraFigure(detail, trialLabel(shown, trial), LIGHT);
  }
  return figures;
}

export async function exportAll(): Promise<void> {
  const runs = shownRuns.value;
  if (runs.length === 0) throw new Error('There is nothing to export yet. Run a sweep or open a log.');
  const named = withDistinctFileNames(runs.map(usedPart));
  await intoNewFolder(runs.length === 1 ? safeName(runs[0].run.name) : 'runs', async (write) => {
    for (const [index, run] of named.entries()) {
      await write(allTableFiles(run, settings.value.analysis.lagUnit));
      if (run.method) await worker().exportRows(runs[index].id, run.name, runs[index].excluded, proxy(write));
    }
    for (const [name, figure] of Object.entries(await allFigures(runs))) {
      for (const format of ['png', 'svg'] as const) {
        await write([{ path: `${name}.${format}`, bytes: await figureImage(figure, format) }]);
      }
    }
  });
}
