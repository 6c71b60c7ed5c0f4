import { addAnalyze } from './analyze';
import { newProgram, runProgram } from './run-program';

export function run(words: string[]): Promise<number> {
  const program = newProgram();
  addAnalyze(program);
  return runProgram(program, words);
}
