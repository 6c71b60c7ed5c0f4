import { InputError } from '../../../common/errors';
import { printable } from '../../../common/text';
import type { Warning } from '../../../common/warnings';
import { TIME_NAME, wordsOf } from '../../text/header';
import { readUnit } from '../../text/units';
import { type NamedColumns, type ReadOptions, withUnit } from '../reader';
import { nameOf, type Variable } from './variables';

/** A key that says only that it holds its parent's numbers. */
const GENERIC_KEY = /^(values?|data|samples|signals)$/i;
const STEP_NAME =
  /^(?:ts|dt|t ?interval|(?:sample|sampling) (?:time|period|interval)|time step)(?: (s|ms|us))?$/;
const RATE_NAME = /^(?:fs|(?:sample|sampling) ?(?:rate|frequency)|rate(?= ))(?: (k? ?hz))?$/;
/** A step of 1 or more with no unit could as well be in milliseconds. */
const SURELY_SECONDS = 0.5;

const SIMULINK_NAMES = new Map([
  ['tout', 'time (s)'],
  ['yout', 'output'],
]);

const parentOf = ({ path }: Variable): string => path.slice(0, -1).join('.');
const answersTo = (name: string, wanted: string[]): boolean => wanted.includes(wordsOf(name));

function shortName(variable: Variable): string {
  const { path } = variable;
  const key = path.findLast((own) => !GENERIC_KEY.test(own)) ?? path.at(-1);
  return nameOf({ ...variable, path: [key ?? 'column'] });
}

/** From `speed: {unit, values}`, `speed_unit` or `units: {speed}`. */
function unitOf(variable: Variable, singles: Variable[]): string | undefined {
  const [key, parent] = [shortName(variable), parentOf(variable)];
  const stated = singles.find((single) => {
    const words = wordsOf(single.path.at(-1) ?? '');
    if (/^units?$/.test(words)) return parentOf(single) === parent && key !== variable.path.at(-1);
    if (/^units?$/i.test(single.path.at(-2) ?? '')) return single.path.at(-1) === key;
    const of = /^(.+) units?$/.exec(words)?.[1];
    return of === wordsOf(key) || (of === 'time' && TIME_NAME.test(wordsOf(key)));
  })?.values[0];
  return typeof stated === 'string' ? printable(stated, 20) : undefined;
}

/** The step between rows that a single number such as `Ts` or `fs` states. */
function statedStep(singles: Variable[]): { stepS: number; name: string } | undefined {
  const steps = singles.flatMap((single) => {
    const [words, value] = [wordsOf(shortName(single)), Number(single.values[0])];
    const [step, rate] = [STEP_NAME.exec(words), RATE_NAME.exec(words)];
    if (!step && !rate) return [];
    const spelled = (step ?? rate)?.[1] ?? unitOf(single, singles);
    const unit = readUnit(spelled ?? (step ? 's' : 'Hz'));
    if (unit?.kind !== (step ? 's' : 'Hz') || (step && !spelled && value > SURELY_SECONDS)) return [];
    const stepS = (value * unit.factor) ** (step ? 1 : -1);
    return stepS > 0 && Number.isFinite(stepS) ? [{ stepS, name: nameOf(single) }] : [];
  });
  return steps.every(({ stepS }) => Math.abs(stepS / steps[0].stepS - 1) < 1e-3) ? steps[0] : undefined;
}

/** The length of the vectors that were asked for, or else the one that most numbers share. */
function tableLength(vectors: Variable[], wanted: string[]): number {
  const asked = vectors.filter((one) => answersTo(nameOf(one), wanted) || answersTo(shortName(one), wanted));
  const counts = new Map<number, number>();
  for (const { values } of asked.length ? asked : vectors)
    counts.set(values.length, (counts.get(values.length) ?? 0) + 1);
  if (counts.size > 1 && asked.length > 0 && asked.length <= wanted.length) {
    const lengths = asked.map((one) => `${nameOf(one)} has ${one.values.length}`).join(', ');
    throw new InputError(`the chosen variables differ in length: ${lengths} values.`);
  }
  const weight = ([length, count]: [number, number]): number => (count > 1 ? length * count : 0);
  return [...counts].sort((a, b) => weight(b) - weight(a))[0][0];
}

function tableOf(
  vectors: Variable[],
  singles: Variable[],
  wanted: string[],
  options: ReadOptions,
): NamedColumns {
  const length = tableLength(vectors, wanted);
  const used = vectors.filter(({ values }) => values.length === length);
  const others = new Set(vectors.filter((one) => !used.includes(one)).map(({ path }) => path.join('.')));
  const left = `Left out, as they do not have ${length} values like the rest: ${printable([...others].join(', '))}.`;
  const warnings: Warning[] = others.size ? [{ code: 'ignored-rows', message: left }] : [];
  const columns = used.map(({ values }) => values);
  const shortNames = used.map(shortName);
  const names = used.map((one, k) => {
    const isUnique = shortNames.indexOf(shortNames[k]) === shortNames.lastIndexOf(shortNames[k]);
    const name = isUnique && !answersTo(nameOf(one), wanted) ? shortNames[k] : nameOf(one);
    return (
      (answersTo(name, wanted) ? undefined : SIMULINK_NAMES.get(name)) ?? withUnit(name, unitOf(one, singles))
    );
  });
  const isOneMatrix = used.every(({ path, column }) => column && path === used[0].path);
  if (isOneMatrix && wanted.every((name) => /^\d+$/.test(name))) return { names: null, columns, warnings };

  const { time, rateHz } = options.columns ?? {};
  const hasClock = time || rateHz || names.some((name) => TIME_NAME.test(wordsOf(name)));
  const step = hasClock ? undefined : statedStep(singles);
  if (step) {
    names.push('time (s)');
    columns.push(Float64Array.from({ length }, (_, i) => i * step.stepS));
    const message = `Rows are taken to be ${step.stepS} s apart, going by ${step.name}. --rate changes that.`;
    warnings.push({ code: 'assumed-time-unit', message });
  }
  return { names, columns, warnings };
}

/** The parents that each hold the same three or more vectors, as the trials of one experiment do. */
function repeatedParents(vectors: Variable[]): string[] {
  const keys = new Map<string, string[]>();
  for (const one of vectors) keys.set(parentOf(one), [...(keys.get(parentOf(one)) ?? []), shortName(one)]);
  const full = [...keys].filter(([, own]) => own.length >= 3);
  const areAlike =
    full.length > 1 && full.every(([, own]) => `${own.toSorted()}` === `${full[0][1].toSorted()}`);
  return areAlike ? full.map(([parent]) => parent) : [];
}

/** Sets a file's vectors side by side. There is no table if it has fewer than two. */
export function variableTables(variables: Variable[], options: ReadOptions): NamedColumns[] {
  const vectors = variables.filter(({ values }) => values.length > 1);
  const singles = variables.filter(({ values }) => values.length === 1);
  if (vectors.length < 2) return [];
  const { time, input, outputs = [] } = options.columns ?? {};
  const wanted = [time, input, ...outputs].flatMap((name) => (name ? wordsOf(name) : []));
  const namesPath = vectors.some((one) => one.path.length > 1 && answersTo(nameOf(one), wanted));
  const parents = namesPath ? [] : repeatedParents(vectors);
  if (parents.length === 0) return [tableOf(vectors, singles, wanted, options)];
  return parents.map((parent) => {
    const belongs = (one: Variable): boolean => parentOf(one) === parent || !parents.includes(parentOf(one));
    return {
      ...tableOf(vectors.filter(belongs), singles.filter(belongs), wanted, options),
      part: printable(parent),
    };
  });
}
