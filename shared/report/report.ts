import { normalisingNotes } from '../analysis/compare/normalise';
import { groupByCause } from '../common/causes';
import { batteryVerdict, powerText, spreadText } from '../model/battery-effect';
import { batteryEffectIn, plottedVolts, type Study } from '../plots/study-figures';
import { controllerFinding, controllerSection } from './controller';
import { Exhibits } from './exhibits';
import type { Fingerprint } from './fingerprint';
import { defaultTitle, type Heading, headingBlock } from './heading';
import { type Html, html, list } from './html';
import { measurementsSection } from './measurements';
import { methodSection, sourcesSection } from './method';
import { modelFinding, modelSection } from './models';
import { moveFinding, moveSection } from './move';
import { page } from './page';
import { measurementFinding, summarySection } from './summary';
import { warningsSection } from './warnings';

export interface ReportInput {
  study: Study;
  heading?: Partial<Heading>;
  sources: Fingerprint[];
  countsPerTurn: number;
  date: Date;
  plotlySource: string;
}

function responseSection(study: Study, exhibits: Exhibits): Html | null {
  const runs = study.runs.map(({ run }) => run);
  const anyFlagged = runs.some((run) => run.trials.some((trial) => trial.flagged));
  const explanation = `Error bars are 95% intervals.${anyFlagged ? ' Open markers are flagged trials.' : ''}`;
  const figure = exhibits.figure('bode', 420, explanation);
  const notes = plottedVolts(study) === null ? [] : normalisingNotes(runs);
  return figure && html`<div class="together"><h2>Frequency response</h2>${figure}</div>${list(notes)}`;
}

function batterySection(study: Study, exhibits: Exhibits): Html | null {
  const effect = batteryEffectIn(study);
  const figure = exhibits.figure('battery-frequency', 230, "Each trial's voltage, which scales its ratio.");
  return (
    figure &&
    html`<div class="together"><h2>Battery</h2>${figure}</div>
${exhibits.figure('battery-time', 230, 'The same readings, in the order in which they were taken.')}
${effect && html`<p>${batteryVerdict(effect).headline}. The runs differ by ${spreadText(effect.measured)} rms as measured, and by ${spreadText(effect.left)} once the model has allowed for their voltages. Gain goes as volts to the power ${powerText(effect)}. ${batteryVerdict(effect).advice}</p>`}
${exhibits.figure('battery-spread', 300, 'The furthest run from their mean, before and after the model.')}
${exhibits.figure('battery-gain', 260, 'The gain that each trial alone implies.')}`
  );
}

export function reportHtml({ study, heading = {}, sources, ...more }: ReportInput): string {
  const { fit, design, move, runs } = study;
  const title = heading.title?.trim() || defaultTitle(runs);
  const notes = heading.notes?.trim();
  const exhibits = new Exhibits(study);
  const causes = groupByCause(runs.map(({ run }) => run));
  const findings = [
    measurementFinding(study),
    ...(fit?.outputs.map(modelFinding) ?? []),
    ...(design ? [controllerFinding(design)] : []),
    ...(move ? [moveFinding(move)] : []),
  ];
  const body = html`${[
    headingBlock(title, heading.author ?? '', more.date, runs),
    summarySection(findings),
    notes && html`<h2>Notes</h2><p class="notes">${notes}</p>`,
    responseSection(study, exhibits),
    warningsSection(causes, exhibits),
    fit && modelSection(fit, exhibits),
    design && controllerSection(design, more.countsPerTurn, exhibits),
    move && moveSection(move, !!fit?.simulated, exhibits),
    batterySection(study, exhibits),
    measurementsSection(runs, causes, exhibits),
    methodSection(study, exhibits),
    sourcesSection(sources, exhibits),
  ]}`;
  return page(title, body, exhibits.plots, more.plotlySource);
}
