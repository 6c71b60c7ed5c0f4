import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { shell } from 'electron';
import type { Manual } from '../../shared/app/manual';
import { InputError } from '../../shared/common/errors';

export async function readManual(distFolder: string): Promise<Manual> {
  return JSON.parse(await readFile(join(distFolder, 'manual.json'), 'utf8'));
}

export async function openOutsideLink(distFolder: string, address: string): Promise<void> {
  if (!(await readManual(distFolder)).outsideLinks.includes(address))
    throw new InputError('Refused to open an address that is not in the manual.');
  await shell.openExternal(address);
}
