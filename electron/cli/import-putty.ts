import { print, say } from '../command/output';
import { configFolder } from '../settings/places';
import { importPutty } from '../settings/putty-import';
import { SettingsStore } from '../settings/store';

export function importPuttyCommand(path?: string): void {
  print(importPutty(new SettingsStore(configFolder(), say), path).join('\n'));
}
