import { InputError } from '../../common/errors';
import { LIMITS } from '../../common/limits';
import { plural } from '../../common/text';
import { type LineRange, type Warning, warningAt, warningOver } from '../../common/warnings';
import { type ColumnQuestion, ColumnsNeeded } from '../columns/column-roles';

const FAULTS_KEPT = 10_000;

/** What went unused in a stream as a whole, as against within one trial. */
export class StreamNotes {
  /** Why rows could not be used, if some could not. */
  problem: InputError | null = null;
  /** What to ask about the latest rows that went unused for want of an answer. */
  question: ColumnQuestion | null = null;
  unmarkedTrials = 0;
  readonly longLines: number[] = [];
  private readonly ignored: LineRange[] = [];
  private ignoredRows = 0;

  ignore(firstLine: number, lastLine: number, rows: number): void {
    if (this.ignored.length < FAULTS_KEPT) this.ignored.push([firstLine, lastLine]);
    this.ignoredRows += rows;
  }

  refuse(problem: InputError): void {
    this.problem ??= problem;
    this.ask(problem);
  }

  ask(problem: InputError): void {
    if (problem instanceof ColumnsNeeded) this.question = problem.question;
  }

  overLimit(limit: 'line-length' | 'columns', line: number): void {
    if (limit === 'columns') {
      this.problem ??= new InputError(`line ${line} has more than the limit of ${LIMITS.columns} columns.`);
    }
    if (this.longLines.length < FAULTS_KEPT) this.longLines.push(line);
  }

  warnings(sawFrames: boolean): Warning[] {
    const warnings: Warning[] = [];
    if (this.ignored.length > 0) {
      const why = this.problem ? `: ${this.problem.message.replace(/\.$/, '')}` : ', too few to make a trial';
      const what = `${plural(this.ignoredRows, 'row')} not used${why}`;
      warnings.push(warningOver('ignored-rows', what, [...this.ignored], this.ignoredRows));
    }
    if (this.longLines.length > 0) {
      const limits = `${LIMITS.lineLength} characters or ${LIMITS.columns} columns`;
      const what = `${plural(this.longLines.length, 'line')} of over ${limits} skipped`;
      warnings.push(warningAt('long-lines', what, this.longLines));
    }
    if (this.unmarkedTrials > 1 || (this.unmarkedTrials > 0 && sawFrames)) {
      const trials = plural(this.unmarkedTrials, 'trial');
      const message = `${trials} with no markers found by pauses in time and changes of frequency.`;
      warnings.push({ code: 'no-markers', message, count: this.unmarkedTrials });
    }
    return warnings;
  }
}
