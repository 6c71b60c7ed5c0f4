import { computed, signal } from '@preact/signals';
import { holdsReadings } from '../../shared/scope/sniff';
import { request } from '../bridge';
import { motorState, status, tapeLength } from './app';
import { showError } from './notices';
import { scopeChoice } from './scope-files';
import { hasPickedTab, turnBack, turnToScope } from './view';

const TAIL_BYTES = 8192;
/** Long enough for the board's status to tell of a sweep whose rows have been seen. */
const LOOK_MS = 400;

/** The take in which the numbers came that turned the window. */
const turnedFor = signal<number | null>(null);
export const hasReadings = computed(() => turnedFor.value === status.value.takes.at(-1)?.id);

function maySweep(): boolean {
  const { motors, board } = status.peek();
  return motors !== 'idle' || board.inTrial;
}

async function endsInReadings(): Promise<boolean> {
  const take = status.peek().takes.at(-1);
  if (!take || maySweep()) return false;
  const end = tapeLength.peek();
  return holdsReadings((await request('readTape', Math.max(take.start, end - TAIL_BYTES), end)).bytes);
}

/** It looks twice, since a whole sweep may come and go in a moment, as from a file over SSH. */
async function readingsArrive(): Promise<boolean> {
  if (!(await endsInReadings())) return false;
  await new Promise((waited) => setTimeout(waited, LOOK_MS));
  return endsInReadings();
}

/** Turns to the Scope, once, when numbers arrive that are no sweep. If a sweep then begins, it turns back. */
export function turnToScopeForReadings(): void {
  let [isLooking, hasTurned, seenLength] = [false, false, 0];
  const look = async (): Promise<void> => {
    isLooking = true;
    while (!hasTurned && !hasPickedTab() && seenLength < tapeLength.peek()) {
      seenLength = tapeLength.peek();
      hasTurned = await readingsArrive();
      if (!hasTurned) await new Promise((waited) => setTimeout(waited, LOOK_MS));
      else if (!hasPickedTab()) {
        scopeChoice.value = null;
        turnedFor.value = status.peek().takes.at(-1)?.id ?? null;
        turnToScope();
      }
    }
    isLooking = false;
  };
  tapeLength.subscribe(() => void (isLooking || look().catch(showError)));
  const isSweeping = computed(() => motorState.value === 'running' && status.value.board.inTrial);
  isSweeping.subscribe((now) => now && turnBack());
}
