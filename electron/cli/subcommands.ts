const SUBCOMMANDS = [
  ...['analyze', 'analyse', 'parse', 'create-commands', 'simulate', 'fit', 'design', 'report'],
  ...['record', 'sftp', 'psftp', 'pscp', 'scp', 'plink', 'ssh'],
  ...['release', 'import-putty', 'help', '--help', '-h', '--version', '-V'],
];

/** Whether the words are for a subcommand, which needs no window. This is known without loading any. */
export function isSubcommand([first]: string[]): boolean {
  return SUBCOMMANDS.includes(first);
}
