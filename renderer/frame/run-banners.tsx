import type { JSX } from 'preact';
import { secondSweepStart } from '../../shared/analysis/compare/sweeps';
import { backwardsText } from '../../shared/analysis/reversal';
import { COURSE } from '../../shared/common/course';
import { batteryLimits, rigKey } from '../../shared/common/course-rig';
import { runLabel } from '../../shared/common/run';
import { Banner } from '../controls/banner';
import { Button } from '../controls/buttons';
import { status } from '../state/app';
import { askAboutColumns } from '../state/files';
import { liveRun } from '../state/live';
import { showDone } from '../state/notices';
import { countingBackwards, pressingColumnPrompt, setTurnedRound, turnedRound } from '../state/reading';
import { changeRun, type ListedRun, listedRuns, splitRun } from '../state/runs';
import { tab } from '../state/view';

function Backwards({ entry: { id, run, part } }: { entry: ListedRun }): JSX.Element | null {
  const backwards = part ? [] : countingBackwards(id);
  if (backwards.length === 0) return null;
  const isOwnDoing = backwards.every((index) => turnedRound(id).includes(index));
  const turn = (): void => setTurnedRound(id, backwards, !isOwnDoing);
  return (
    <Banner kind="error" actions={<Button label={isOwnDoing ? 'Turn back' : 'Turn round'} onClick={turn} />}>
      <b>
        In {run.name}, {backwardsText(backwards.map((index) => run.outputNames[index]))}.
      </b>{' '}
      Lags are 180° off, and a model would be wrong.
    </Banner>
  );
}

function SecondSweep({ entry }: { entry: ListedRun }): JSX.Element | null {
  const start = secondSweepStart(entry.run.trials);
  if (start === null) return null;
  const split = (): void => {
    const { id, parts } = entry.whole;
    splitRun(entry, start);
    showDone('The second sweep is now a run of its own. The log holds both.', {
      label: 'Undo',
      run: () => changeRun(id, { parts }),
    });
  };
  return (
    <Banner key={start} kind="offer" actions={<Button label="Make it a run of its own" onClick={split} />}>
      <b>{entry.run.name} holds a second sweep,</b> from trial {start + 1} on.
    </Banner>
  );
}

/** A live battery has a banner of its own. */
function TiredBattery({ entry: { run, whole } }: { entry: ListedRun }): JSX.Element | null {
  const used = run.trials.filter(({ name }) => !whole.excluded.includes(name));
  const lowest = used.reduce((low, { voltage }) => Math.min(low, voltage ?? low), Number.MAX_VALUE);
  if (whole.id === liveRun.value?.id || lowest >= batteryLimits(run.rig).rechargeVolts) return null;
  return (
    <Banner kind="error" actions={<Button label="Show battery" onClick={() => (tab.value = 'battery')} />}>
      <b>
        Battery low in {runLabel(run)}: {lowest.toFixed(2)} V.
      </b>{' '}
      Trials under {COURSE.rechargeVolts} V are flagged.
    </Banner>
  );
}

function OtherRig({ entry: { run, whole } }: { entry: ListedRun }): JSX.Element | null {
  if (whole.id !== liveRun.value?.id) return null;
  const { rig, inTrial } = status.value.board;
  if (!(rig || inTrial) || rigKey(rig) === rigKey(run.rig)) return null;
  return (
    <Banner kind="error">
      <b>The board now has another rig than {run.name} began with.</b> Its trials are logged but not drawn.
      Disconnect and connect, to begin a new run.
    </Banner>
  );
}

/** A dialog that opened by itself would take the keys from the terminal while motors run, so this only offers it. */
function Columns(): JSX.Element | null {
  const prompt = pressingColumnPrompt();
  if (!prompt || tab.value === 'scope') return null;
  return (
    <Banner
      key={prompt.source}
      kind="offer"
      actions={<Button label="Choose columns…" onClick={() => askAboutColumns(prompt)} />}
    >
      <b>Which column is which in {prompt.label}?</b> Its rows give no Bode plot until you say.
    </Banner>
  );
}

/** Doubts about the runs on show, each with its remedy. */
export function RunBanners(): JSX.Element {
  const shown = listedRuns.value.filter(({ hidden }) => !hidden);
  return (
    <>
      <Columns />
      <div class="run-banners">
        {[Backwards, SecondSweep, TiredBattery, OtherRig].flatMap((Kind, k) =>
          shown.map((entry) => <Kind key={`${k} ${entry.id}`} entry={entry} />),
        )}
      </div>
    </>
  );
}
