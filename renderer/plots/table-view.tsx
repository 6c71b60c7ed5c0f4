import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { trialCells, trialHeadings } from '../../shared/formats/measured';
import type { ShownRun } from '../../shared/plots/bode';
import { runLabel, type Trial } from '../../shared/run';
import { MeasureAgain } from '../controls/sweep-bar';
import { selectedRun, setExcluded } from '../state/runs';
import { showTrial } from '../state/view';
import { Empty } from './empty';
import { ReadingControls } from './reading-controls';
import { WarningList } from './warning-list';

const PAGE_ROWS = 300;

function Row({ shown, trial }: { shown: ShownRun; trial: Trial }): JSX.Element {
  const excluded = shown.excluded.includes(trial.name);
  const codes = [...new Set(trial.warnings.map(({ code }) => code.replace('-', ' ')))].join(', ');
  return (
    <tr class={excluded ? 'excluded' : undefined}>
      <td>
        <input
          type="checkbox"
          aria-label={`Use ${trial.name}`}
          checked={!excluded}
          onChange={(event) => setExcluded(shown, trial.name, !event.currentTarget.checked)}
        />
      </td>
      <th scope="row">
        {trial.flagged && (
          <span class="flag" role="img" aria-label="flagged" title={codes}>
            ⚠
          </span>
        )}
        <button type="button" class="link" onClick={() => showTrial(shown.id, trial.name)}>
          {trial.name}
        </button>
      </th>
      {trialCells(shown.run, trial).map((cell, column) => (
        <td key={String(column)}>{cell}</td>
      ))}
      <td
        class={trial.flagged ? 'words flag' : 'words'}
        title={trial.warnings.map(({ message }) => message).join('\n')}
      >
        {codes}
        <MeasureAgain shown={shown} trial={trial} />
      </td>
    </tr>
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
    <div class="view scrolls">
      <div class="options">
        <b>{runLabel(run)}</b>
        <ReadingControls shown={shown} />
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
      <p class="remark">
        {run.method && `${run.method === 'fit' ? 'Fit' : 'FFT'} method, ± 95% intervals. `}Ratio in{' '}
        {run.magnitudeUnit}. Read as {run.reading}.
        {run.trials.some((trial) => trial.curves) &&
          ' Curves from chirps or noise are in the Bode view and the CSV export.'}
      </p>
      <WarningList warnings={run.warnings} />
      <table class="numbers" aria-label={`Results of ${run.name}`}>
        <thead>
          <tr>
            <th>Use</th>
            <th>Trial</th>
            {trialHeadings(run).map((heading) => (
              <th key={heading}>{heading}</th>
            ))}
            <th class="words">Warnings</th>
          </tr>
        </thead>
        <tbody>
          {run.trials.slice(page * PAGE_ROWS, (page + 1) * PAGE_ROWS).map((trial) => (
            <Row key={trial.name} shown={shown} trial={trial} />
          ))}
        </tbody>
      </table>
    </div>
  );
}
