import { ENDS_IN_TIME, INTERVAL } from '../reading/columns/time-column';
import { TIME_NAME, wordsOf } from '../reading/text/header';

export function mayBeTime(name: string): boolean {
  const words = wordsOf(name).replace(/^time step\b/, 'time');
  const endsInSeconds = /\((?:[mµun]?s|sec(?:ond)?s?)\)$/i.test(name);
  return (TIME_NAME.test(words) || ENDS_IN_TIME.test(words) || endsInSeconds) && !INTERVAL.test(words);
}

/** `t`, `T2` and `T (°C)` are as often temperatures. */
export function mayBeTemperature(name: string): boolean {
  return /^t\d*(?: |$)/.test(wordsOf(name));
}
