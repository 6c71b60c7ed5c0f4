import { configFolder } from '../settings/places';
import { importPutty } from '../settings/putty-import';
import { SettingsStore } from '../settings/store';
import { print, say } from './output';

export function importPuttyCommand(path?: string): void {
  print(importPutty(new SettingsStore(configFolder(), say), path).join('\n'));
}
