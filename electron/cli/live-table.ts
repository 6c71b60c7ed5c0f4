import { unwrapRun } from '../../shared/analysis/unwrap';
import { runLabel, type Trial } from '../../shared/common/run';
import type { WarningCode } from '../../shared/common/warnings';
import type { Take } from '../../shared/link/capture-status';
import { LiveRun } from '../../shared/reading/pipeline/live-run';
import type { AnalysisOptions } from '../../shared/reading/pipeline/pipeline';
import { fffColumnNames, fffRows, fffText } from '../../shared/writing/fff-table';
import { print, printText } from '../command/output';
import { sayWarnings } from './input-flags';

/** These put every point in doubt, so they are said at once, and again with the rest at the end. */
const URGENT: WarningCode[] = ['reversed-output', 'assumed-columns', 'assumed-time-unit'];

/** Prints each Bode point as its trial ends. A lag is unwrapped against the points known by then. */
export class LiveTable {
  private readonly live: LiveRun;
  private trials: Trial[] = [];
  private readonly said = new Set<WarningCode>();

  constructor(
    private readonly take: Take,
    options: AnalysisOptions,
    private readonly json: boolean,
  ) {
    this.live = new LiveRun(take, options, async () => new Uint8Array());
  }

  push(bytes: Uint8Array): void {
    this.live.push(bytes);
    this.printNews();
  }

  end(): void {
    this.live.end();
    this.printNews();
    sayWarnings({ ...this.live.opened.run, trials: [] });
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
    printText(fffText(fffRows(run, 'deg')));
  }
}
