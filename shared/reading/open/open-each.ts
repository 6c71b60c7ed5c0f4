import type { SourceFile } from '../files/source-file';
import type { OpenedRun } from '../pipeline/run-builder';
import { type OpenOptions, openSources, type Progress } from './open-sources';

/**
 * Opens files whose runs may each have other outputs turned round, given by the run's name. Which runs the
 * files hold is known only once they are read, so they are read once for each way that is needed.
 */
export async function openEachItsWay(
  files: SourceFile[],
  options: OpenOptions,
  reversedByRun: Map<string, number[]>,
  onProgress: Progress,
): Promise<OpenedRun[]> {
  const readings = new Map<string, OpenedRun[]>();
  const read = async (reversed: number[] = []): Promise<OpenedRun[]> => {
    const runs =
      readings.get(`${reversed}`) ?? (await openSources(files, { ...options, reversed }, onProgress));
    readings.set(`${reversed}`, runs);
    return runs;
  };
  const [likeliest] = reversedByRun.values();
  const opened: OpenedRun[] = [];
  for (const [index, { run }] of (await read(likeliest)).entries()) {
    opened.push((await read(reversedByRun.get(run.name)))[index]);
  }
  return opened;
}
