import { type Signal, useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { type ColumnChoice, mergedChoice } from '../../shared/reading/columns/column-choice';
import type { ColumnQuestion } from '../../shared/reading/columns/column-roles';
import { request } from '../bridge';
import { Choice } from '../controls/fields';
import { settings } from '../state/app';
import { analyseSet, type ColumnPrompt, columnPrompts, fileSets } from '../state/files';
import { ColumnTrace, cellText } from './column-trace';
import { Dialog } from './dialog';

const ROLES = { '': 'not used', time: 'time', input: 'input', output: 'output' };
type Role = keyof typeof ROLES;

const TIME_UNITS = {
  '': 'choose…',
  ns: 'nanoseconds',
  us: 'microseconds',
  ms: 'milliseconds',
  s: 'seconds',
  min: 'minutes',
  h: 'hours',
  d: 'days',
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

function numberIn(text: Signal<string>): number | undefined {
  return text.value.trim() ? Number(text.value.replace(',', '.')) : undefined;
}

/** It reports each key, so that Analyse is ready as soon as the number is. */
function Amount({
  label,
  text,
  empty,
}: {
  label: string;
  text: Signal<string>;
  empty?: string;
}): JSX.Element {
  return (
    <label>
      <span>{label}</span>
      <input
        inputMode="decimal"
        value={text.value}
        placeholder={empty}
        onInput={({ currentTarget }) => (text.value = currentTarget.value)}
      />
    </label>
  );
}

function ColumnTable({ question, roles }: { question: ColumnQuestion; roles: Signal<Role[]> }): JSX.Element {
  const { names, units, traces, isWallClock, preview } = question;
  const assign = (index: number, role: Role): void => {
    const displaced = (own: Role): boolean => own === role && role !== 'output';
    roles.value = roles.value.map((own, at) => (at === index ? role : displaced(own) ? '' : own));
  };
  return (
    <div class="scrolls">
      <table class="numbers column-choice" aria-label="The first rows">
        <thead>
          <tr>
            {names.map((name, index) => (
              <th key={String(index)} class={roles.value[index]}>
                <Choice
                  label={(name || `column ${index + 1}`) + (units[index] ? ` (${units[index]})` : '')}
                  value={roles.value[index]}
                  options={ROLES}
                  onChange={(role) => assign(index, role)}
                />
                <ColumnTrace name={name} trace={traces[index]} isWallClock={isWallClock[index]} />
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {preview.map((row, line) => (
            <tr key={String(line)}>
              {row.map((value, index) => (
                <td key={String(index)} class={roles.value[index] ? undefined : 'unused'}>
                  {cellText(value, isWallClock[index])}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

/** What must still be said, or an empty string. */
function lackOf({ time, timeUnit, rateHz, input, step, outputs, wrap, countsPerTurn }: ColumnChoice): string {
  const isPositive = (value?: number): boolean => Number.isFinite(value) && (value ?? 0) > 0;
  if (!time && !isPositive(rateHz)) return 'Choose a time column, or give the rows a second.';
  if (time && (!timeUnit || (timeUnit.endsWith('Hz') && !isPositive(Number.parseFloat(timeUnit)))))
    return 'Say what time is in.';
  if (!input && !isPositive(Math.abs(step ?? 0))) return "Choose an input column, or give the step's size.";
  if (!outputs?.length) return 'Choose an output.';
  const areNumbers = [wrap, countsPerTurn].every(
    (value) => value === undefined || value === 0 || isPositive(value),
  );
  return areNumbers ? '' : 'The wrap and the counts a turn must be numbers from 0 up.';
}

export function ColumnsDialog({ label, question, waiting }: ColumnPrompt): JSX.Element {
  const { remembered } = settings.value.analysis;
  const start = mergedChoice(question.guess, remembered[question.signature]);
  const roles = useSignal(rolesIn(start, question.names.length));
  const startTickHz = /^([\d.]+)Hz$/.exec(start.timeUnit ?? '')?.[1];
  const unit = useSignal(startTickHz ? 'ticks' : (start.timeUnit ?? ''));
  const tickHz = useSignal(startTickHz ?? '1000');
  const rateHz = useSignal(String(start.rateHz ?? ''));
  const step = useSignal(String(start.step ?? ''));
  const wrap = useSignal(String(start.wrap ?? ''));
  const countsPerTurn = useSignal(String(start.countsPerTurn ?? ''));

  const columnsFor = (role: Role): string[] =>
    roles.value.flatMap((own, index) => (own === role ? String(index + 1) : []));
  const [[time], [input]] = [columnsFor('time'), columnsFor('input')];
  const isWall = question.isWallClock[Number(time) - 1];
  const timeUnit = isWall ? 's' : unit.value === 'ticks' ? `${numberIn(tickHz)}Hz` : unit.value;
  const counts = numberIn(countsPerTurn);
  const choice = mergedChoice({
    ...(time ? { time, timeUnit } : { rateHz: numberIn(rateHz) }),
    ...(input ? { input } : { step: numberIn(step) }),
    outputs: columnsFor('output'),
    wrap: numberIn(wrap),
    ...(counts === undefined || counts === 0 ? { scale: 1 } : { countsPerTurn: counts }),
  });
  const lack = lackOf(choice);
  const accept = async (): Promise<void> => {
    close();
    await request('changeAnalysis', { remembered: { ...remembered, [question.signature]: choice } });
    if (waiting && !fileSets.has(waiting.id)) await analyseSet(waiting);
  };

  return (
    <Dialog title={`Which column is which in ${label}?`} wide onClose={close}>
      {question.doubt && <p>These may not be the rows of the course's robot: {question.doubt}.</p>}
      <p>
        Time only rises, the input is what you commanded, and an output follows it. The answer is remembered
        for tables with these columns.
      </p>
      <ColumnTable question={question} roles={roles} />
      <div class="column-facts">
        {!time && <Amount label="No time column: rows a second" text={rateHz} />}
        {time && !isWall && (
          <Choice<string>
            label="Time is in"
            value={unit.value}
            options={TIME_UNITS}
            onChange={(value) => (unit.value = value)}
          />
        )}
        {time && !isWall && unit.value === 'ticks' && <Amount label="Ticks a second" text={tickHz} />}
        {!input && <Amount label="No input column: a step of" text={step} />}
        <Amount label="Outputs wrap at" text={wrap} empty="found if evident" />
        <Amount label="Counts a turn, for radians" text={countsPerTurn} empty="keep their units" />
      </div>
      <div class="buttons">
        <span class="column-lacks" role="status">
          {lack}
        </span>
        <button type="button" onClick={close}>
          Cancel
        </button>
        <button type="button" class="primary" disabled={lack !== ''} onClick={accept}>
          Analyse
        </button>
      </div>
    </Dialog>
  );
}
