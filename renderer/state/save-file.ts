import type { ExportFile } from '../../shared/writing/exports';
import { request } from '../bridge';
import { showSaved } from './notices';

/** False if the user cancelled. */
export async function saveFile(file: ExportFile): Promise<boolean> {
  const path = await request('saveFile', file);
  if (path) showSaved('Saved', path);
  return path !== null;
}
