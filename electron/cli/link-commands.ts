import type { Command } from 'commander';
import { remoteExit } from '../command/remote-exit';
import { type SessionFlags, takeTargetWords } from '../command/session-flags';
import { methodOption, positiveNumber, reverseOption } from './input-flags';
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
  -pw TEXT, -pwfile FILE  a password, or a file that has it on its first line
  -agent, -noagent        whether to try the SSH agent
  -m FILE, -N, -C         run the command in FILE; run nothing; compress
  -L, -R [ADDRESS:]PORT:HOST:PORT   forward a port from here, or from the server
  -D [ADDRESS:]PORT       be a SOCKS proxy that connects from the server
  -A, -X                  forward the agent; forward X11. -a and -x do not
  -t, -T                  ask for a terminal on the server, or for none
  -proxycmd COMMAND       connect through a local command; %host and %port are expanded
  -batch                  never ask anything

For what PuTTY has no flag for:
  -J HOST[,HOST]          jump through these hosts or saved sessions
  -proxy URL              socks5://, socks4:// or http://, then [user@]host:port; or none
  -proxy-pwfile FILE      the password of that proxy or jump host
  -term TYPE              the terminal type
  -env NAME=VALUE         set a variable on the server`;

const SCRIPT_HELP = `
Scripts:
  -b FILE                 run its commands, and stop at the first that fails
  -be, -bc                go on after failures; echo each command
`;

const COPY_HELP = `
Copying, as with PSCP:
  [user@]host:SOURCE TARGET, or SOURCE... [user@]host:TARGET
  -r, -p, -q              with folders; keeping times; with no progress
  -ls [user@]host:FOLDER  list it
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
    .addOption(reverseOption())
    .option('--json', 'print each trial as one line of JSON')
    .option('--show', 'copy what the board sends to stderr')
    .addHelpText('after', SESSION_HELP)
    .argument('[host...]', '[user@]host, then a port (raw, Telnet) or a remote command (SSH)')
    .action(async (words: string[], flags: RecordFlags) => {
      checkMeasureFlags(flags);
      takeTargetWords(sessionFlags, words);
      await (await import('./record')).record(sessionFlags, flags);
      process.exitCode ||= remoteExit.code;
    });
  program
    .command('sftp')
    .alias('psftp')
    .description("move files with PSFTP's commands, or copy them as PSCP does")
    .argument('[host...]', '[user@]host, or a saved session; or what to copy, and where to')
    .addHelpText('after', SCRIPT_HELP + COPY_HELP + SESSION_HELP)
    .action(async (words: string[]) => {
      const { copy, sftp } = await import('./sftp');
      await (words.length > 1 || sessionFlags.list
        ? copy(words, sessionFlags)
        : sftp(words[0], sessionFlags));
    });
  program
    .command('pscp')
    .alias('scp')
    .description('copy files to or from a server')
    .argument('<place...>', 'what to copy, and where to')
    .addHelpText('after', COPY_HELP + SESSION_HELP)
    .action(async (words: string[]) => (await import('./sftp')).copy(words, sessionFlags));
  program
    .command('plink')
    .alias('ssh')
    .description('run a remote command and exit with its code, or join a link to stdin and stdout')
    .argument('[host...]', '[user@]host or a saved session, then the command')
    .addHelpText('after', `\n  -nc HOST:PORT           talk to that port through the server\n${SESSION_HELP}`)
    .action(async (words: string[]) => (await import('./plink')).plink(words, sessionFlags));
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
