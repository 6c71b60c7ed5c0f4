import { withGuardedOutput } from '../command/output';
import { addAnalyze } from './analyze';
import { newProgram, runProgram } from './run-program';

export function run(words: string[]): Promise<number> {
  const program = newProgram();
  addAnalyze(program);
  return withGuardedOutput(() => runProgram(program, words));
}
