import { existsSync, statSync } from 'node:fs';
import { InputError } from '../../shared/common/errors';
import { printable } from '../../shared/common/text';
import { UsageError } from '../command/output';
import type { SessionFlags } from '../command/session-flags';
import { copyDown, copyUp, parsePlace } from './copy';
import { listFiles } from './file-commands';
import type { Remote } from './remote';
import { printLine, sayFault, transferReport } from './terminal-report';
import type { TransferOptions } from './transfer';

const FORMS =
  'Write it as [user@]host:SOURCE TARGET, as SOURCE... [user@]host:TARGET, or as -ls [user@]host:FOLDER.';

/** Does what PSCP would with these words, and tells whether all of it worked. */
export async function pscp(
  words: string[],
  flags: SessionFlags,
  connect: (host: string) => Promise<Remote>,
): Promise<boolean> {
  const visit = async (host: string, work: (remote: Remote) => Promise<void>): Promise<void> => {
    const remote = await connect(host);
    await work(remote).finally(() => remote.close());
  };
  let faults = 0;
  const options: TransferOptions = {
    ...transferReport(flags.quiet),
    ...{ recursive: flags.recursive ?? false, resume: false, keepTimes: flags.keepTimes },
    onFault: (error) => {
      faults++;
      sayFault(error);
    },
  };
  const sources = words.map(parsePlace);
  const target = sources.pop();
  const hosts = [...new Set(sources.map(({ host }) => host))];
  const pathsOn = (wanted: string | null): string[] =>
    sources.filter(({ host }) => host === wanted).map(({ path }) => path);
  if (!target || (sources.length === 0) !== !!flags.list) throw new UsageError(FORMS);
  if (hosts.some((host) => !host === !target.host) || (flags.list && !target.host))
    throw new UsageError(`One side must be on a server, and the other here. ${FORMS}`);

  if (target.host) {
    await visit(target.host, (remote) =>
      flags.list
        ? listFiles({ remote, print: printLine }, [target.path])
        : copyUp(remote, pathsOn(null), target.path, options),
    );
  } else if (hosts.length > 1 && !(existsSync(target.path) && statSync(target.path).isDirectory())) {
    throw new InputError(`${printable(target.path)} is not a folder.`);
  } else {
    for (const host of hosts)
      await visit(host ?? '', (remote) => copyDown(remote, pathsOn(host), target.path, options));
  }
  return faults === 0;
}
