import type { Command } from 'commander';
import { type SessionFlags, takeTargetWords } from '../command/session-flags';
import { methodOption, positiveNumber } from './input-flags';
import { checkMeasureFlags, withMeasureFlags } from './measure-flags';
import type { RecordFlags } from './record';

const SESSION_HELP = `
PuTTY's flags, which the window takes too:
  -serial PATH            a serial port, or "simulated"
  -sercfg LIST            such as 1000000,8,n,1,N
  -load NAME              a saved session, ours or PuTTY's
  -sessionlog FILE        log to this file; &Y &M &D &T &H &P are expanded
  -logappend              add to that file if it exists; -logoverwrite replaces it
  -raw, -telnet, -ssh     connect to [user@]host that way
  -P PORT, -l USER        the port and the user; -4 and -6 choose the IP version
  -i KEY, -hostkey ID     a private key file; the fingerprint that the host must have
  -agent, -noagent        whether to try the SSH agent
  -m FILE, -N, -C         run the command in FILE; run nothing; compress
  -L, -R [ADDRESS:]PORT:HOST:PORT   forward a port from here, or from the server
  -batch                  never ask anything`;

const SCRIPT_HELP = `
Scripts:
  -b FILE                 run its commands, and stop at the first that fails
  -be, -bc                go on after failures; echo each command
`;

/** These commands' code is loaded only when they run. */
export function addLinkCommands(program: Command, sessionFlags: SessionFlags): void {
  program.addHelpText('after', SESSION_HELP);
  withMeasureFlags(program.command('record'))
    .description('capture with no window, printing each Bode point as it comes')
    .option('--send <text>', 'send this once the board has started, such as g; \\r and \\n are expanded')
    .option('--until-quiet <seconds>', 'stop when nothing has arrived for this long', positiveNumber)
    .option('--stop-on-low-battery', 'send s when the battery reads under 7 V')
    .addOption(methodOption())
    .option('--json', 'print each trial as one line of JSON')
    .option('--show', 'copy what the board sends to stderr')
    .addHelpText('after', SESSION_HELP)
    .argument('[host...]', '[user@]host, then a port (raw, Telnet) or a remote command (SSH)')
    .action(async (words: string[], flags: RecordFlags) => {
      checkMeasureFlags(flags);
      takeTargetWords(sessionFlags, words);
      await (await import('./record')).record(sessionFlags, flags);
    });
  program
    .command('sftp')
    .description("move files with PSFTP's commands")
    .argument('[host]', '[user@]host, or a saved session')
    .addHelpText('after', SCRIPT_HELP + SESSION_HELP)
    .action(async (host?: string) => (await import('./sftp')).sftp(host, sessionFlags));
  program
    .command('release')
    .description('free the port of a running bodeterm, run an upload command, and reconnect')
    .usage('-- COMMAND...')
    .argument('<command...>')
    .action(async (command: string[]) => (await import('./release')).release(command));
  program
    .command('import-putty')
    .description("copy PuTTY's saved sessions, from this computer or from a .reg file")
    .argument('[path]')
    .action(async (path?: string) => (await import('./import-putty')).importPuttyCommand(path));
}
