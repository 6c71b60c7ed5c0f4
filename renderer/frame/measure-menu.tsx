import { useSignal } from '@preact/signals';
import { ChevronDown } from 'lucide-preact';
import type { JSX, TargetedKeyboardEvent } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { quickExperiments } from '../../shared/board/experiments';
import { measurementDurationS } from '../../shared/board/measurement';
import { DEFAULT_PLAN, sweepDurationS } from '../../shared/board/plan';
import { COURSE_RIG } from '../../shared/common/board-rig';
import { formatDuration } from '../../shared/common/text';
import { isSimulated } from '../../shared/link/address';
import { request } from '../bridge';
import { linkState, motorState, session, status } from '../state/app';
import { boardPlan, boardRig } from '../state/board';
import { longestRefineS, measure } from '../state/measure';
import { dialog } from '../state/view';
import { press } from './motor-buttons';

interface Item {
  label: string;
  what: string;
  duration: string;
  isOffered: boolean;
  choose(): unknown;
}

function items(): Item[] {
  const [plan, rig] = [boardPlan.value, boardRig.value ?? COURSE_RIG];
  const [steps, multisine] = quickExperiments(rig);
  const item = (label: string, what: string, seconds: number, choose: () => unknown): Item => ({
    label,
    what,
    duration: formatDuration(seconds),
    isOffered: boardRig.value !== null,
    choose,
  });
  const open = (name: typeof dialog.value) => () => (dialog.value = name);
  const quick = (): unknown => press(() => measure('quick'));
  const refine = item('Refine…', 'Narrows the widest intervals', longestRefineS(rig), open('refine'));
  const sweepS = sweepDurationS(plan ?? DEFAULT_PLAN, 0, rig);
  return [
    item('Quick', 'The Bode plot and a model with friction', measurementDurationS('quick', rig), quick),
    { ...refine, duration: `up to ${refine.duration}` },
    {
      ...item('Stepped sine…', 'One frequency at a time, as Go does', sweepS, open('sweep')),
      isOffered: !!plan,
    },
    item('Steps…', 'Eleven levels, for a model', measurementDurationS(steps, rig), open('steps')),
    item('Multisine…', 'Eleven frequencies at once', measurementDurationS(multisine, rig), open('multisine')),
  ];
}

function moveFocus(event: TargetedKeyboardEvent<HTMLElement>): void {
  const all = [...event.currentTarget.querySelectorAll<HTMLElement>('[role="menuitem"]')];
  const at = all.indexOf(document.activeElement as HTMLElement);
  const places: Record<string, number> = { ArrowDown: at + 1, ArrowUp: at - 1, Home: 0, End: -1 };
  if (!Object.hasOwn(places, event.key)) return;
  event.preventDefault();
  all.at(places[event.key] % all.length)?.focus();
}

function Menu({ close }: { close(): void }): JSX.Element {
  const list = useRef<HTMLDivElement>(null);
  useLayoutEffect(
    () => list.current?.querySelector<HTMLElement>('[aria-disabled="false"], button')?.focus(),
    [],
  );
  const speed = isSimulated(session.value) ? session.value.simulationSpeed : 1;
  const choose = (item: Item): unknown => {
    close();
    return item.choose();
  };
  return (
    <div class="menu" tabIndex={-1}>
      <div ref={list} role="menu" aria-label="Measure" onKeyDown={moveFocus}>
        {items().map((item) => (
          <button
            key={item.label}
            type="button"
            role="menuitem"
            tabIndex={-1}
            aria-disabled={!item.isOffered}
            onClick={() => item.isOffered && choose(item)}
          >
            <b>{item.label}</b> <span>{item.duration}</span> <small>{item.what}</small>
          </button>
        ))}
      </div>
      {speed !== 1 && <p class="remark">The simulated robot runs {speed} times as fast as that.</p>}
      {!boardRig.value && (
        <p class="remark">
          {boardPlan.value
            ? "The rest need a newer sketch than this board's. Choose Help, Save the Arduino Sketch, and upload that."
            : 'The board has not said what it can run. Reset it if this stays.'}
        </p>
      )}
    </div>
  );
}

/** It is there only for our own sketch. */
export function MeasureMenu(): JSX.Element | null {
  const wantsOpen = useSignal(false);
  const button = useRef<HTMLButtonElement>(null);
  const isReady = motorState.value === 'idle';
  const isOurs = linkState.value === 'open' && (status.value.board.isOurs || !!boardPlan.value);
  useLayoutEffect(() => void (wantsOpen.value = false), [isReady, isOurs]);
  if (!isOurs) return null;
  const isOpen = wantsOpen.value && isReady;
  const open = (): unknown => {
    wantsOpen.value = true;
    return request('identifyBoard');
  };
  const close = (): void => {
    button.current?.focus();
    wantsOpen.value = false;
  };
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: it hears the keys and the focus of the buttons within it
    <div
      class="measure"
      onKeyDown={({ key }) => key === 'Escape' && close()}
      onFocusOut={({ currentTarget, relatedTarget }) => {
        if (!currentTarget.contains(relatedTarget as Node | null)) wantsOpen.value = false;
      }}
    >
      <button
        ref={button}
        type="button"
        aria-haspopup="menu"
        aria-expanded={isOpen}
        disabled={!isReady}
        onClick={isOpen ? close : open}
        onKeyDown={({ key }) => key === 'ArrowDown' && open()}
      >
        Measure <ChevronDown />
      </button>
      {isOpen && <Menu close={close} />}
    </div>
  );
}
