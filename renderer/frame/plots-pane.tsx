import { computed, signal } from '@preact/signals';
import type { JSX } from 'preact';
import { Tabs } from '../controls/tabs';
import { ScopeView } from '../scope/scope-view';
import { linkState, tapeLength } from '../state/app';
import { readings } from '../state/files';
import { openRuns, showsVolts } from '../state/runs';
import { scopeFiles } from '../state/scope-files';
import { pickTab, TABS, type Tab, tab } from '../state/view';
import { BatteryView } from '../views/battery-view';
import { BodeView } from '../views/bode-view';
import { DesignView } from '../views/design-view';
import { ModelView } from '../views/model-view';
import { TableView } from '../views/table-view';
import { TrialView } from '../views/trial-view';
import { RunList } from './run-list';
import { Welcome } from './welcome';

const VIEWS: Record<Tab, () => JSX.Element> = {
  bode: BodeView,
  scope: ScopeView,
  trial: TrialView,
  table: TableView,
  battery: BatteryView,
  model: ModelView,
  design: DesignView,
};

const hasCaptured = computed(() => tapeLength.value > 0);
/** A capture that gave no run stays on show after it has ended, if it was watched. */
const hasUsedScope = signal(false);
tab.subscribe((name) => name === 'scope' && (hasUsedScope.value = true));

const isUnused = computed(
  () =>
    linkState.value === 'closed' &&
    openRuns.value.length + readings.value.length + Object.keys(scopeFiles.value).length === 0 &&
    !(hasUsedScope.value && hasCaptured.value),
);

export function PlotsPane(): JSX.Element {
  const Current = VIEWS[tab.value];
  const { battery: _, ...withoutBattery } = TABS;
  return (
    <section class="plots-pane" aria-label="Plots">
      {isUnused.value ? (
        <Welcome />
      ) : (
        <Tabs
          label="Views"
          tabs={showsVolts.value || tab.value === 'battery' ? TABS : withoutBattery}
          current={tab}
          onPick={pickTab}
        >
          <Current />
        </Tabs>
      )}
      <RunList />
    </section>
  );
}
