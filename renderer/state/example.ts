import { modeller } from '../worker/client';
import { analyseSet, fileSets } from './files';
import { changeRun, openRuns } from './runs';
import { closeDialog, tab } from './view';

const [ID, NAME] = ['example', 'example.log'];

/** A simulated sweep, read like any log. It is kept in memory, so that it never lies among real logs. */
export async function openExample(): Promise<void> {
  closeDialog();
  tab.value = 'bode';
  const blobs = [new File([await modeller().exampleLog()], NAME)];
  await analyseSet(fileSets.get(ID) ?? { id: ID, label: NAME, paths: [], blobs });
  hideExample(false);
}

function hideExample(hidden: boolean): void {
  for (const { id, source } of openRuns.peek()) if (source === ID) changeRun(id, { hidden });
}

/** The ticked runs are fitted together, so the example is unticked when a run of the user's own arrives. */
export function letExampleGiveWay(): void {
  let before = 0;
  openRuns.subscribe((runs) => {
    const count = runs.filter(({ source }) => source !== ID).length;
    const hasGrown = count > before;
    before = count;
    if (hasGrown) hideExample(true);
  });
}
