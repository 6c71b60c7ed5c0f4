import { computed } from '@preact/signals';
import type { JSX } from 'preact';
import { Tabs } from '../controls/tabs';
import { linkState } from '../state/app';
import { readings } from '../state/files';
import { openRuns, showsVolts } from '../state/runs';
import { TABS, type Tab, tab } from '../state/view';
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
  trial: TrialView,
  table: TableView,
  battery: BatteryView,
  model: ModelView,
  design: DesignView,
};

const isUnused = computed(
  () => linkState.value === 'closed' && openRuns.value.length + readings.value.length === 0,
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
        >
          <Current />
        </Tabs>
      )}
      <RunList />
    </section>
  );
}
