import { effect, signal } from '@preact/signals';
import { shownRuns } from './runs';
import { view } from './study';
import { tab } from './view';

/** They last until the window closes. The author is kept in the settings. */
export const reportTitle = signal('');
export const reportNotes = signal('');

const visited = new Set<string>();

/** A model is known by its runs, their excluded trials, its form and its output. */
function modelOnShow(): string {
  const { model, poles, zeros, designOutput } = view.value;
  const runs = shownRuns.value.map(({ id, excluded }) => [id, excluded]);
  return JSON.stringify([runs, model, poles, zeros, designOutput]);
}

export function noteDesignVisits(): void {
  effect(() => {
    if (tab.value === 'design') visited.add(modelOnShow());
  });
}

/** A report is signed by its author, so it holds no controller that they have not looked at. */
export function hasSeenDesign(): boolean {
  return visited.has(modelOnShow());
}
