import { pooledInto, type StandingPoint, standingPoints } from '../../shared/analysis/compare/refined';
import { isSameHz } from '../../shared/analysis/tones-of-multisine';
import { unwrapRun } from '../../shared/analysis/unwrap';
import { type Run, runLabel, type Trial } from '../../shared/common/run';
import type { WarningCode } from '../../shared/common/warnings';
import type { Take } from '../../shared/link/capture-status';
import type { SourceFile } from '../../shared/reading/files/source-file';
import { LiveRun } from '../../shared/reading/pipeline/live-run';
import type { AnalysisOptions } from '../../shared/reading/pipeline/pipeline';
import type { OpenedRun } from '../../shared/reading/pipeline/run-builder';
import { fffColumnNames, fffRows, fffText } from '../../shared/writing/fff-table';
import { print, printText } from '../command/output';
import { sayWarnings } from './input-flags';

/** These put every point in doubt, so they are said at once, and again with the rest at the end. */
const URGENT: WarningCode[] = ['reversed-output', 'assumed-columns', 'assumed-time-unit'];

function standingCurves(run: Run, trial: Trial): { name: string; points: StandingPoint[] }[] {
  return (trial.curves ?? []).map(({ name }, k) => ({ name, points: standingPoints(run, trial, k) }));
}

/** A row of the table for each of its frequencies. Rows that are not to be loaded, such as unsound ones, are comments. */
function multisineText(run: Run, trial: Trial, lead = ''): string {
  const curves = standingCurves(run, trial).map(({ points }) => points);
  const rows = (curves[0] ?? []).map(({ frequencyHz, refinedBy }) => {
    const points = curves.map((curve) => curve.find((point) => isSameHz(point.frequencyHz, frequencyHz)));
    const isSound = points.some((point) => point?.sound);
    // One output that shows nothing does not cost the others their row.
    const cells = points.flatMap((point) =>
      point && (point.sound || !isSound) ? [point.magnitude, point.phaseLagDeg] : [Number.NaN, Number.NaN],
    );
    const row = fffText([[frequencyHz, ...cells, trial.voltage ?? Number.NaN]]).trimEnd();
    const refined = refinedBy.length ? `  refined by ${refinedBy.join(' ')}` : '';
    return isSound ? `${lead}${row}${refined}\n` : `% ${row}  not sound\n`;
  });
  return (lead && `% ${trial.name}, pooled with its tones:\n`) + rows.join('');
}

/** Prints each Bode point as its trial ends. A lag is unwrapped against the points known by then. */
export class LiveTable {
  private readonly live: LiveRun;
  private trials: Trial[] = [];
  private readonly said = new Set<WarningCode>();

  constructor(
    private readonly take: Take,
    options: AnalysisOptions,
    private readonly json: boolean,
    read: SourceFile['read'],
  ) {
    this.live = new LiveRun(take, options, read);
  }

  /** All that has ended so far. */
  opened(): OpenedRun {
    const { opened } = this.live;
    return { ...opened, run: unwrapRun(opened.run) };
  }

  push(bytes: Uint8Array): void {
    this.live.push(bytes);
    this.printNews();
  }

  end(): void {
    this.live.end();
    this.printNews();
    const { run } = this.opened();
    sayWarnings({ ...run, trials: [] });
    const refined = new Set(run.trials.flatMap((trial) => pooledInto(run, trial) ?? []));
    for (const trial of refined) {
      if (!this.json) printText(multisineText(run, trial, '% '));
      else
        print(
          JSON.stringify({
            run: run.name,
            simulated: run.simulated,
            refined: trial.name,
            curves: standingCurves(run, trial),
          }),
        );
    }
  }

  private printNews(): void {
    const news = this.live.takeNews();
    if (!news) return;
    const told = this.trials.length;
    this.trials = this.trials.concat(news.trials);
    const run = {
      ...news,
      warnings: news.warnings.filter(({ code }) => URGENT.includes(code) && !this.said.has(code)),
      trials: unwrapRun({ ...news, trials: this.trials }).trials.slice(told),
    };
    sayWarnings(run);
    for (const { code } of run.warnings) this.said.add(code);
    if (this.json) {
      // The first bytes can come before the log has its number.
      const file = `${this.take.name}.log`;
      for (const trial of run.trials)
        print(JSON.stringify({ run: run.name, simulated: run.simulated, ...trial, file }));
      return;
    }
    if (told === 0) print(`% ${runLabel(run)}\n% ${fffColumnNames(run, 'deg').join(' ')}`);
    for (const trial of run.trials) {
      const own = { ...run, trials: [trial] };
      printText(
        trial.experiment?.kind === 'multi' ? multisineText(own, trial) : fffText(fffRows(own, 'deg')),
      );
    }
  }
}
