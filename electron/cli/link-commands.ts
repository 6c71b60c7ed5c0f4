import { type Command, Option } from 'commander';
import { positiveNumber } from './input-flags';
import { print, say } from './output';
import type { RecordFlags } from './record';
import type { SessionFlags } from './session-flags';

const SESSION_HELP = `
PuTTY's flags, which the window takes too:
  -serial PATH            a serial port, or "simulated"
  -sercfg LIST            such as 1000000,8,n,1,N
  -load NAME              a saved session, ours or PuTTY's
  -sessionlog FILE        log to this file; &Y &M &D &T &H &P are expanded
  -logappend, -logoverwrite   what to do if that file exists`;

/** These commands' code is loaded only when they run, so that it costs `analyze` nothing. */
export function addLinkCommands(program: Command, sessionFlags: SessionFlags): void {
  program.addHelpText('after', SESSION_HELP);
  program
    .command('record')
    .description('capture with no window, printing each Bode point as it comes')
    .option('--send <text>', 'send this once the board has started, such as g; \\r and \\n are expanded')
    .option('--until-quiet <seconds>', 'stop when nothing has arrived for this long', positiveNumber)
    .option('--stop-on-low-battery', 'send s when the battery reads under 7 V')
    .addOption(
      new Option('--method <method>', 'least squares (default), or the nearest FFT bin').choices([
        'fit',
        'fft',
      ]),
    )
    .option('--json', 'print each trial as one line of JSON')
    .option('--show', 'copy what the board sends to stderr')
    .addHelpText('after', SESSION_HELP)
    .action(async (flags: RecordFlags) => (await import('./record')).record(sessionFlags, flags));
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
    .action(async (path?: string) => {
      const [{ importPutty }, { SettingsStore }, { configFolder }] = await Promise.all([
        import('../settings/putty-import'),
        import('../settings/store'),
        import('../settings/places'),
      ]);
      print(importPutty(new SettingsStore(configFolder(), say), path).join('\n'));
    });
}
