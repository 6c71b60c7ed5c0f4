import { safeName } from '../../shared/common/names';
import { significant } from '../../shared/common/text';
import { LIGHT } from '../../shared/plots/figure';
import { stemOf } from '../../shared/reading/files/source-file';
import type { Frame } from '../../shared/scope/frame';
import type { Channel } from '../../shared/scope/overview';
import { heldAt } from '../../shared/scope/viewport';
import { timeLabel } from '../../shared/scope/wording';
import { settings } from '../state/app';
import { analyseSet, fileSets } from '../state/files';
import { saveFile } from '../state/save-file';
import { pickTab } from '../state/view';
import { scopeDesk } from '../worker/client';
import { Chart, loadUplot } from './chart';
import { type Scene, spectrumScene, tracesScene } from './scene';
import type { Screen } from './screen';

/** In CSS pixels. At this scale, that is 300 dpi at nine inches wide. */
const IMAGE = { width: 900, title: 34, traces: 560, spectrum: 260, scale: 3 };

let analysedCount = 0;

function fileStem(screen: Screen): string {
  return `${safeName(stemOf(screen.source.value.name))}-scope${screen.isSimulated ? '-simulated' : ''}`;
}

/** The frame of just the selection. */
async function selectedFrame(screen: Screen): Promise<Frame> {
  const { selection, stream, query } = screen;
  const viewport = heldAt(selection);
  const wanted = { ...query, viewport, columns: IMAGE.width, cursorsS: [], isThorough: true };
  const frame = selection.toS > selection.fromS ? (await scopeDesk().look(stream, wanted)).frame : null;
  if (frame?.picture.traces.some(({ totals }) => totals.count > 0)) return frame;
  throw new Error('The selected stretch holds no samples. Move the cursors apart, or tick a channel.');
}

export async function saveCsv(screen: Screen): Promise<void> {
  const { selection, stream } = screen;
  const { overview, picture, timings } = await selectedFrame(screen);
  const channels = overview.channels.filter(({ id }) => picture.traces.some(({ channel }) => channel === id));
  const heading = {
    names: [timeLabel(timings[0]), ...channels.map(({ name }) => name)],
    simulated: screen.isSimulated,
  };
  const bytes = await scopeDesk().csv(
    stream,
    selection,
    channels.map(({ id }) => id),
    heading,
    'samples',
  );
  await saveFile({ path: `${fileStem(screen)}.csv`, bytes });
}

async function imageOf(title: string, parts: { scene: Scene; height: number }[]): Promise<Uint8Array> {
  const { width, scale } = IMAGE;
  const height = parts.reduce((sum, part) => sum + part.height, IMAGE.title);
  const canvas = new OffscreenCanvas(width * scale, height * scale);
  const ctx = canvas.getContext('2d') as OffscreenCanvasRenderingContext2D;
  ctx.scale(scale, scale);
  ctx.fillStyle = LIGHT.paper;
  ctx.fillRect(0, 0, width, height);
  Object.assign(ctx, {
    fillStyle: LIGHT.text,
    font: '600 14px "Inter Variable", sans-serif',
    textAlign: 'center',
  });
  ctx.fillText(title, width / 2, IMAGE.title - 10, width);
  let top = IMAGE.title;
  for (const part of parts) {
    const chart = new Chart(await loadUplot(), document.createElement('div'), scale);
    chart.draw(part.scene, width, part.height);
    if (chart.canvas) ctx.drawImage(chart.canvas, 0, top, width, part.height);
    chart.destroy();
    top += part.height;
  }
  return new Uint8Array(await (await canvas.convertToBlob()).arrayBuffer());
}

export async function savePng(screen: Screen): Promise<void> {
  const { selection, stream } = screen;
  const frame = await selectedFrame(screen);
  const parts = [
    { scene: tracesScene(frame, LIGHT, settings.value.scope.layout === 'stacked', []), height: IMAGE.traces },
  ];
  if (screen.showsSpectrum.value) {
    const channels = frame.picture.traces.map(({ channel }) => channel);
    const scene = spectrumScene(frame, LIGHT, await scopeDesk().spectra(stream, selection, channels));
    if (scene) parts.push({ scene, height: IMAGE.spectrum });
  }
  const title = screen.source.value.name + (screen.isSimulated ? ' (simulated)' : '');
  await saveFile({ path: `${fileStem(screen)}.png`, bytes: await imageOf(title, parts) });
}

function recordingOf(screen: Screen, channels: Channel[]): Promise<Uint8Array> {
  const heading = { names: ['time (s)', ...channels.map(({ name }) => name)], simulated: screen.isSimulated };
  const ids = channels.map(({ id }) => id);
  return scopeDesk().csv(screen.stream, screen.selection, ids, heading, 'recording');
}

/** Saves the very table that a run is made of. */
export async function saveRecording(screen: Screen, input: Channel, outputs: Channel[]): Promise<void> {
  const bytes = await recordingOf(screen, [input, ...outputs]);
  await saveFile({ path: `${fileStem(screen)}-run.csv`, bytes });
}

/** Makes a run of the selection. It is kept in memory, like the example. */
export async function analyseSelection(screen: Screen, input: Channel, outputs: Channel[]): Promise<void> {
  const { selection } = screen;
  const bytes = await recordingOf(screen, [input, ...outputs]);
  const [from, to] = [selection.fromS, selection.toS].map((timeS) => significant(timeS, 4));
  const label = `${stemOf(screen.source.value.name)} ${from}-${to} s`;
  const columns = {
    time: '1',
    timeUnit: 's',
    input: '2',
    outputs: outputs.map((_, k) => String(k + 3)),
    scale: 1,
  };
  const id = `scope:${++analysedCount}`;
  await analyseSet({ id, label, paths: [], blobs: [new File([bytes as BlobPart], `${label}.csv`)], columns });
  if (fileSets.has(id)) pickTab('bode');
}
