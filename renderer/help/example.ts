import { analyseSet, fileSets } from '../state/files';
import { closeDialog, tab } from '../state/view';
import { modeller } from '../worker/client';

const [ID, NAME] = ['example', 'example.log'];

/** A simulated sweep, read like any log. It is kept in memory, so that it never lies among real logs. */
export async function openExample(): Promise<void> {
  closeDialog();
  tab.value = 'bode';
  const blobs = [new File([await modeller().exampleLog()], NAME)];
  await analyseSet(fileSets.get(ID) ?? { id: ID, label: NAME, paths: [], blobs });
}
