import { isDeepStrictEqual } from 'node:util';
import type { Settings } from '../../shared/app/settings';
import { InputError } from '../../shared/common/errors';
import { plural, unusedName } from '../../shared/common/text';
import { choicesIn, fromPutty, PUTTY_DEFAULTS, withChoices } from '../../shared/link/putty-session';
import type { PuttySession } from '../../shared/link/putty-store';
import { blocking, type DiskWork, inBackground, step } from '../files/disk-work';
import { hostKeysIn, puttySessions } from './putty-places';
import type { Change, SettingsStore } from './store';

/** The settings with one more of PuTTY's sessions, and what to tell the user of it. */
type Outcome = [Settings, string[]];

function takeDefaults(settings: Settings, putty: PuttySession): Outcome {
  const { changes, notes } = choicesIn(putty);
  if (!changes) return [settings, ['not imported', ...notes]];
  const { session: defaults, kept } = withChoices(settings.defaults, changes);
  const own = kept.length > 0 ? [`your own choice stays for ${kept.join(', ')}`] : [];
  return [{ ...settings, defaults }, ['imported into the default settings', ...own, ...notes]];
}

function takeSession(settings: Settings, putty: PuttySession): Outcome {
  const { name, session, notes } = fromPutty(putty);
  if (!session) return [settings, ['not imported', ...notes]];
  const differs = (candidate: string): boolean =>
    settings.sessions.some((own) => own.name === candidate && !isDeepStrictEqual(own.session, session));
  const free = unusedName(name.slice(0, 190), differs);
  const added = settings.sessions.some((own) => own.name === free) ? [] : [{ name: free, session }];
  const outcome = free === name ? 'imported' : `imported as ${free}`;
  return [{ ...settings, sessions: [...settings.sessions, ...added] }, [outcome, ...notes]];
}

function* importing(store: SettingsStore, path?: string): DiskWork<string[]> {
  const found = yield* puttySessions(path);
  if (found.length === 0) {
    throw new InputError(
      `No PuTTY sessions were found ${path ? `in ${path}` : 'on this computer. Import a .reg file instead'}.`,
    );
  }
  const report: string[] = [];
  const change: Change = (settings) =>
    found.reduce((sofar, putty, index) => {
      const [next, words] = (putty.name === PUTTY_DEFAULTS ? takeDefaults : takeSession)(sofar, putty);
      report[index] = `${putty.name}: ${words.join('; ')}.`;
      return next;
    }, settings);
  const saved = yield* step(
    () => store.update(change),
    () => store.updateInBackground(change),
  );
  if (!saved)
    throw new InputError("PuTTY's sessions were not saved, because the settings file cannot be written.");
  const keys = path === undefined ? 0 : yield* hostKeysIn(path);
  const left = `${plural(keys, 'host key')}: not imported. A host that this computer does not know is asked about.`;
  return keys > 0 ? [...report, left] : report;
}

/** Adds PuTTY's sessions to ours, never over one. Returns a line about each, and throws unless they were saved. */
export function importPutty(store: SettingsStore, path?: string): string[] {
  return blocking(importing(store, path));
}

export function importPuttyInBackground(store: SettingsStore, path?: string): Promise<string[]> {
  return inBackground(importing(store, path));
}
