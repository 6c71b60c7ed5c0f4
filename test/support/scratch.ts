import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { ownDisplay } from './display';

/** A new folder, holding these files. */
export function scratch(files = {}) {
  const folder = mkdtempSync(join(process.env.BODETERM_TEST_SCRATCH ?? tmpdir(), 't'));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** An environment in which bodeterm sees `home` as the user's, and touches nothing outside it. */
export function environmentFor(home) {
  return {
    ...process.env,
    HOME: home,
    USERPROFILE: home,
    XDG_CONFIG_HOME: join(home, '.config'),
    BODETERM_CONFIG_DIR: join(home, 'config'),
    SSH_AUTH_SOCK: '',
    // Node would read these at every start, which doubles its time.
    NODE_EXTRA_CA_CERTS: undefined,
  };
}

/** A log's bytes after its one-line header. */
export function afterHeader(log) {
  return log.subarray(log.indexOf('\n') + 1);
}

// For the whole worker, so that the tools which look for a window use its display too.
Object.assign(process.env, ownDisplay());
