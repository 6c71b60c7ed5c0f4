import type { JSX } from 'preact';
import { Tabs } from '../controls/tabs';
import { TABS, type Tab, tab } from '../state/view';
import { BatteryView } from './battery-view';
import { BodeView } from './bode-view';
import { DesignView } from './design-view';
import { ModelView } from './model-view';
import { RunList } from './run-list';
import { TableView } from './table-view';
import { TrialView } from './trial-view';

const OTHER_VIEWS: Record<Exclude<Tab, 'bode'>, () => JSX.Element> = {
  trial: TrialView,
  table: TableView,
  battery: BatteryView,
  model: ModelView,
  design: DesignView,
};

export function PlotsPane(): JSX.Element {
  const Other = tab.value === 'bode' ? null : OTHER_VIEWS[tab.value];
  return (
    <section class="plots-pane" aria-label="Plots">
      <Tabs label="Views" tabs={TABS} current={tab}>
        {/* The Bode plot stays alive behind the others, so that its zoom survives a look at a trial. */}
        <div class="view" hidden={Other !== null}>
          <BodeView />
        </div>
        {Other && <Other />}
      </Tabs>
      <RunList />
    </section>
  );
}
