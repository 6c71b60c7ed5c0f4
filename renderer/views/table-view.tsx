import { useSignal } from '@preact/signals';
import { Fragment, type JSX } from 'preact';
import { measurementVerdict } from '../../shared/analysis/compare/quality';
import { pooledInto, standingPoints } from '../../shared/analysis/compare/refined';
import { causeTitle, groupByCause } from '../../shared/common/causes';
import { trialCells, trialHeadings } from '../../shared/common/measured';
import { type Run, runLabel, type Trial } from '../../shared/common/run';
import { isFlag } from '../../shared/common/warnings';
import type { ShownRun } from '../../shared/plots/paint';
import { Button } from '../controls/buttons';
import { Details, VerdictLine } from '../controls/panel';
import { selectedRun, setExcluded, usedPart } from '../state/runs';
import { showTrial } from '../state/trial';
import { CauseList, ExcludeFlagged } from './causes';
import { Empty } from './empty';
import { MeasureAgain } from './measure-again';
import { ReadingControls } from './reading-controls';

const PAGE_ROWS = 300;

function Cell({ text }: { text: string }): JSX.Element {
  const [value, interval] = text.split(' ± ');
  return (
    <td>
      {value}
      {interval && <small> ± {interval}</small>}
    </td>
  );
}

function Row({ shown, trial }: { shown: ShownRun; trial: Trial }): JSX.Element {
  const multisine = trial.experiment && pooledInto(usedPart(shown), trial);
  const excluded = shown.excluded.includes(trial.name);
  const warnings = trial.warnings.toSorted((a, b) => Number(isFlag(b)) - Number(isFlag(a)));
  return (
    <tr class={excluded ? 'excluded' : trial.flagged ? 'flagged' : undefined}>
      <td class="tick">
        <input
          type="checkbox"
          aria-label={`Use ${trial.name}`}
          checked={!excluded}
          onChange={(event) => setExcluded(shown, [trial.name], !event.currentTarget.checked)}
        />
      </td>
      <th scope="row" class="words">
        <Button label={trial.name} kind="link" onClick={() => showTrial(shown.id, trial.name)} />
      </th>
      {trialCells(shown.run, trial).map((cell, column) => (
        <Cell key={String(column)} text={cell} />
      ))}
      <td
        class={trial.flagged ? 'words doubt' : 'words muted'}
        title={warnings.map(({ message }) => message).join('\n')}
      >
        {trial.flagged && <MeasureAgain shown={shown} trial={trial} kind="link" />}
        {[
          ...(multisine ? [`Pooled into ${multisine.name}`] : []),
          ...new Set(warnings.map(({ code }) => causeTitle(code))),
        ].join('; ')}
      </td>
    </tr>
  );
}

/** A curve's points, under its trial. */
function CurveRows({ run, trial }: { run: Run; trial: Trial }): JSX.Element {
  const curves = (trial.curves ?? []).map((_, k) => standingPoints(run, trial, k));
  const frequenciesHz = [...new Set(curves.flat().map((point) => point.frequencyHz))].sort((a, b) => a - b);
  return (
    <>
      {frequenciesHz.slice(0, PAGE_ROWS).map((hz) => {
        const points = curves.map((curve) => curve.find((point) => point.frequencyHz === hz));
        const unsound = run.outputNames.filter((_, k) => points[k]?.sound === false);
        const tones = points.find(Boolean)?.refinedBy ?? [];
        const outputs = points.map((point) => point && { ...point, name: '' });
        return (
          <tr key={hz} class={unsound.length ? 'flagged' : undefined}>
            <td colSpan={2} />
            {trialCells(run, { voltage: trial.voltage, frequencyHz: Number(hz.toPrecision(4)), outputs }).map(
              (cell, column) => (
                <Cell key={String(column)} text={cell} />
              ),
            )}
            <td class={unsound.length ? 'words doubt' : 'words'} title={tones.join(', ')}>
              {[
                unsound.length && `Not sound: ${unsound.join(', ')}`,
                tones.length && `Refined by ${tones.join(', ')}`,
              ]
                .filter(Boolean)
                .join('; ')}
            </td>
          </tr>
        );
      })}
    </>
  );
}

export function TableView(): JSX.Element {
  const wantedPage = useSignal(0);
  const shown = selectedRun.value;
  if (!shown) return <Empty />;
  const { run } = shown;
  const pages = Math.ceil(run.trials.length / PAGE_ROWS);
  const page = Math.min(wantedPage.value, pages - 1);
  return (
    <div class="view column">
      <div class="table-head">
        <div class="options">
          <b>{runLabel(run)}</b>
          <VerdictLine {...measurementVerdict([usedPart(shown)])} advice={undefined} />
          <ExcludeFlagged runs={[shown]} />
          <span class="remark grow">
            Ratio in {run.magnitudeUnit}
            {run.method && ', ± 95%'}
          </span>
          {pages > 1 && (
            <select
              aria-label="Rows shown"
              value={page}
              onChange={(event) => (wantedPage.value = +event.currentTarget.value)}
            >
              {Array.from({ length: pages }, (_, k) => k * PAGE_ROWS).map((first, k) => (
                <option key={first} value={k}>
                  Trials {first + 1} to {Math.min(run.trials.length, first + PAGE_ROWS)}
                </option>
              ))}
            </select>
          )}
        </div>
        <Details
          key={shown.id}
          title="How it was read, and its warnings"
          open={!!run.lagReading || run.warnings.length > 0}
        >
          <p class="remark">
            {run.method && `${run.method === 'fit' ? 'Fit' : 'FFT'} method. `}Read as {run.reading}.
          </p>
          <div class="options">
            <ReadingControls shown={shown} />
          </div>
          <CauseList causes={groupByCause([run])} />
        </Details>
      </div>
      <div class="scrolls grow">
        <table class="numbers" aria-label={`Results of ${run.name}`}>
          <thead>
            <tr>
              <th class="tick">Use</th>
              <th class="words">Trial</th>
              {trialHeadings(run).map((heading) => (
                <th key={heading}>{heading}</th>
              ))}
              <th class="words">Warnings</th>
            </tr>
          </thead>
          <tbody>
            {run.trials.slice(page * PAGE_ROWS, (page + 1) * PAGE_ROWS).map((trial) => (
              <Fragment key={trial.name}>
                <Row shown={shown} trial={trial} />
                {trial.curves && <CurveRows run={usedPart(shown)} trial={trial} />}
              </Fragment>
            ))}
          </tbody>
        </table>
      </div>
    </div>
  );
}
