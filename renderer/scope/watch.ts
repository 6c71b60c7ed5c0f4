import { batch, effect, signal } from '@preact/signals';
import { messageOf } from '../../shared/common/errors';
import { pacer } from '../plots/paced';
import { tapeLength } from '../state/app';
import { scopeDesk } from '../worker/client';
import type { Screen } from './screen';

/** Figures that change faster than this cannot be read. */
const CALM_MS = 250;
/** A view must stand still this long before it is worth reading megabytes again for it. */
const STILL_MS = 300;
/** Spectra take no more than a fifth of the worker's time from the traces. */
const SPECTRUM_REST_SHARE = 4;

const isWindowShown = signal(!document.hidden);
document.addEventListener('visibilitychange', () => (isWindowShown.value = !document.hidden));

function watchFrames(screen: Screen): () => void {
  const [pace, calmly] = [pacer(0), pacer(0, CALM_MS)];
  let isWatching = true;
  let stillTimer: ReturnType<typeof setTimeout> | undefined;
  const look = async (isThorough: boolean): Promise<void> => {
    if (!isWatching || !isWindowShown.peek()) return;
    clearTimeout(stillTimer);
    const { frame, share, parts } = await scopeDesk().look(screen.stream, { ...screen.query, isThorough });
    const isMoving = screen.isFollowing.peek() && frame && screen.calmFrame.peek();
    batch(() => {
      screen.frame.value = frame;
      screen.share.value = share;
      screen.fault.value = null;
      if (parts.join() !== screen.parts.peek().join()) screen.parts.value = parts;
      if (!isMoving) screen.calmFrame.value = frame;
    });
    if (isMoving) calmly(async () => void (screen.calmFrame.value = screen.frame.peek()));
    if (share < 1) ask();
    else if (frame?.picture.isCoarse) stillTimer = setTimeout(() => ask(true), STILL_MS);
  };
  const ask = (isThorough = false): void =>
    pace(() => look(isThorough).catch((error) => void (screen.fault.value = messageOf(error))));
  const stops = [
    effect(() => {
      [screen.stream, screen.query, isWindowShown.value];
      ask();
    }),
    effect(() => {
      if (!screen.isLive.value) return;
      tapeLength.value;
      // A paused view only needs to know how long its history has grown.
      if (screen.isFollowing.value) ask();
      else calmly(async () => ask(screen.frame.peek()?.picture.isCoarse));
    }),
  ];
  return () => {
    isWatching = false;
    for (const stop of stops) stop();
  };
}

function watchSpectra(screen: Screen): () => void {
  const pace = pacer(SPECTRUM_REST_SHARE, CALM_MS);
  let asked = '';
  return effect(() => {
    const frame = screen.showsSpectrum.value && screen.share.value === 1 && screen.calmFrame.value;
    if (!frame) return;
    const { fromS, toS, traces } = frame.picture;
    const key = JSON.stringify([fromS, toS, traces.map(({ channel, totals }) => [channel, totals.count])]);
    if (key === asked) return;
    asked = key;
    const channels = traces.map(({ channel }) => channel);
    pace(async () => {
      screen.spectra.value = await scopeDesk()
        .spectra(screen.stream, { fromS, toS }, channels)
        .catch(messageOf);
    });
  });
}

/** Keeps a screen up to date until the returned function is called. Nothing else sets the Scope's worker going. */
export function watch(screen: Screen): () => void {
  const stops = [watchFrames(screen), watchSpectra(screen)];
  return () => {
    for (const stop of stops) stop();
  };
}
