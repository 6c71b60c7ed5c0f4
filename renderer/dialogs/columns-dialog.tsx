import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { significant } from '../../shared/common/text';
import type { ColumnChoice } from '../../shared/reading/columns/column-roles';
import { request } from '../bridge';
import { Choice, NumberField } from '../controls/fields';
import { settings } from '../state/app';
import { analyseSet, type ColumnPrompt, columnPrompts, fileSets } from '../state/files';
import { Dialog } from './dialog';

const ROLES = { '': 'not used', time: 'time', input: 'input', output: 'output' };
type Role = keyof typeof ROLES;

const TIME_UNITS = {
  '': 'choose…',
  us: 'microseconds',
  ms: 'milliseconds',
  s: 'seconds',
  ticks: 'ticks of a clock',
};

function rolesIn(choice: ColumnChoice, width: number): Role[] {
  return Array.from({ length: width }, (_, index): Role => {
    const column = String(index + 1);
    if (choice.time === column) return 'time';
    return choice.input === column ? 'input' : choice.outputs?.includes(column) ? 'output' : '';
  });
}

function close(): void {
  columnPrompts.value = columnPrompts.value.slice(1);
}

export function ColumnsDialog({ label, question, waiting }: ColumnPrompt): JSX.Element {
  const { remembered } = settings.value.analysis;
  const start = { ...question.guess, ...remembered[question.signature] };
  const roles = useSignal(rolesIn(start, question.names.length));
  const startRate = /^([\d.]+)Hz$/.exec(start.timeUnit ?? '');
  const unit = useSignal(startRate ? 'ticks' : (start.timeUnit ?? ''));
  const tickHz = useSignal(Number(startRate?.[1] ?? 1000));
  const countsPerTurn = useSignal(start.countsPerTurn ?? 0);

  const columnsFor = (role: Role): string[] =>
    roles.value.flatMap((own, index) => (own === role ? String(index + 1) : []));
  const assign = (index: number, role: Role): void => {
    const displaced = (own: Role): boolean => own === role && role !== 'output';
    roles.value = roles.value.map((own, at) => (at === index ? role : displaced(own) ? '' : own));
  };
  const complete =
    unit.value !== '' && (['time', 'input', 'output'] as const).every((role) => columnsFor(role).length);
  const accept = async (): Promise<void> => {
    const choice: ColumnChoice = {
      time: columnsFor('time')[0],
      input: columnsFor('input')[0],
      outputs: columnsFor('output'),
      timeUnit: unit.value === 'ticks' ? `${tickHz.value}Hz` : unit.value,
      ...(countsPerTurn.value > 0 ? { countsPerTurn: countsPerTurn.value } : { scale: 1 }),
    };
    close();
    await request('changeAnalysis', { remembered: { ...remembered, [question.signature]: choice } });
    if (waiting && !fileSets.has(waiting.id)) await analyseSet(waiting);
  };

  return (
    <Dialog title={`Which column is which in ${label}?`} wide onClose={close}>
      {question.doubt && <p>These may not be the rows of the course's robot: {question.doubt}.</p>}
      <p>
        Choose one time, one input, and one or more outputs. The answer is remembered for tables with these
        columns.
      </p>
      <div class="scrolls">
        <table class="numbers" aria-label="The first rows">
          <thead>
            <tr>
              {question.names.map((name, index) => (
                <th key={String(index)} class="stacked">
                  <Choice
                    label={name}
                    value={roles.value[index]}
                    options={ROLES}
                    onChange={(role) => assign(index, role)}
                  />
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {question.preview.map((row, line) => (
              <tr key={String(line)}>
                {row.map((value, index) => (
                  <td key={String(index)}>{significant(value, 10)}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <div class="options">
        <Choice<string>
          label="Time is in"
          value={unit.value}
          options={TIME_UNITS}
          onChange={(value) => (unit.value = value)}
        />
        {unit.value === 'ticks' && (
          <NumberField
            label="Ticks a second"
            value={tickHz.value}
            range={[0.001, 1e12]}
            onChange={(value) => (tickHz.value = value)}
          />
        )}
        <NumberField
          label="Counts a turn (0 keeps the outputs' own units)"
          value={countsPerTurn.value}
          range={[0, 1e9]}
          onChange={(value) => (countsPerTurn.value = value)}
        />
      </div>
      <div class="buttons">
        <button type="button" onClick={close}>
          Cancel
        </button>
        <button type="button" class="primary" disabled={!complete} onClick={accept}>
          Analyse
        </button>
      </div>
    </Dialog>
  );
}
