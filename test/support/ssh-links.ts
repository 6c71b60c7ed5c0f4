import { join } from 'node:path';
import { afterAll, beforeAll, beforeEach, expect, onTestFinished, vi } from 'vitest';
import { openLink } from '../../electron/links/open-link';
import { DEFAULT_SESSION } from '../../shared/link/session';
import { scratch } from './scratch';
import { startSshd } from './servers';

/** One server for a whole test file, and a new home folder for each of its tests. */
export function sharedSshd(more = []) {
  const sshd = {};
  let home;
  beforeAll(async () => void Object.assign(sshd, await startSshd({ more })));
  beforeEach(() => {
    home = scratch();
    vi.stubEnv('HOME', home)
      .stubEnv('BODETERM_CONFIG_DIR', join(home, 'config'))
      .stubEnv('SSH_AUTH_SOCK', '');
    vi.stubEnv('XDG_CONFIG_HOME', home).stubEnv('PUTTYDIR', home);
  });
  afterAll(() => {
    sshd.stop();
    vi.unstubAllEnvs();
  });

  /** Opens a link, giving these answers in turn to whatever is asked. */
  async function open(changes = {}, answers = [], asked = []) {
    const seen = { text: '', ends: [], warnings: [], asked };
    const link = await openLink(
      { ...DEFAULT_SESSION, ...sshd.session, remoteCommand: 'echo in', ...changes },
      {
        onData: (bytes) => (seen.text += Buffer.from(bytes)),
        onEnd: (_, lost) => seen.ends.push(lost),
        onWarning: (text) => seen.warnings.push(text),
        ask: async (question) => answers[asked.push(question) - 1] ?? null,
      },
    );
    onTestFinished(link.close);
    return Object.assign(seen, { link });
  }

  async function expectLogin(...args) {
    const seen = await open(...args);
    await expect.poll(() => [seen.text, seen.ends], { interval: 10 }).toEqual(['in\n', [false]]);
    return seen;
  }

  return { sshd, open, expectLogin, home: () => home };
}
