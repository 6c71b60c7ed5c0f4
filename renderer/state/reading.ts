import { backwardOutputs } from '../../shared/analysis/reversal';
import { analyseSet, type ColumnPrompt, fileSets } from './files';
import { liveQuestions, replayCaptures } from './live';
import { changeRun, type OpenRun, openRuns, wholeId } from './runs';

function openRun(id: string): OpenRun | undefined {
  return openRuns.value.find((open) => open.id === wholeId(id));
}

/** The outputs of a run that count backwards as it is read now, by their place from 0. */
export function countingBackwards(id: string): number[] {
  const run = openRun(id)?.run;
  return run?.warnings.some(({ code }) => code === 'reversed-output') ? backwardOutputs(run) : [];
}

/** The outputs of a run that the user has turned round. */
export function turnedRound(id: string): number[] {
  const open = openRun(id);
  return open?.reversed?.filter((index) => index < open.run.outputNames.length) ?? [];
}

/** Turns these outputs round, or back, and analyses the run again. The choice is kept with the run. */
export function setTurnedRound(id: string, outputs: number[], turned: boolean): void {
  const others = turnedRound(id).filter((index) => !outputs.includes(index));
  changeRun(wholeId(id), { reversed: (turned ? [...others, ...outputs] : others).sort((a, b) => a - b) });
  const set = fileSets.get(openRun(id)?.source ?? '');
  if (set) void analyseSet(set);
  else replayCaptures();
}

/** What to pass to `askAboutColumns` to change a run's columns. Null if they are beyond doubt. */
export function columnPromptFor(id: string): ColumnPrompt | null {
  const source = openRun(id)?.source ?? id;
  const { label, question } = fileSets.get(source) ?? liveQuestions.value[source] ?? {};
  return label && question ? { source, label, question } : null;
}

/** The question about the latest capture that gives no plot until it is answered. */
export function pressingColumnPrompt(): ColumnPrompt | null {
  const [id] = Object.entries(liveQuestions.value).findLast(([, { pressing }]) => pressing) ?? [];
  return id ? columnPromptFor(id) : null;
}
