import { signal } from '@preact/signals';

/** They last until the window closes. The author is kept in the settings. */
export const reportTitle = signal('');
export const reportNotes = signal('');
