import { useSignal, useSignalEffect } from '@preact/signals';
import type { JSX } from 'preact';
import { dateParts } from '../../shared/common/text';
import { request } from '../bridge';
import { status } from '../state/app';
import { closeDialog } from '../state/view';
import { CloseButton, Dialog } from './dialog';

export function EventLogDialog(): JSX.Element {
  const text = useSignal('');
  useSignalEffect(() => {
    status.value;
    void request('eventLog').then((events) => {
      text.value = events
        .map((event) => `${dateParts(new Date(event.time)).slice(3).join(':')}  ${event.text}`)
        .join('\n');
    });
  });
  return (
    <Dialog title="Event log" wide onClose={closeDialog}>
      <textarea
        class="whole"
        aria-label="Events"
        rows={16}
        readOnly
        value={text.value || 'Nothing has happened yet.'}
      />
      <CloseButton label="Close" />
    </Dialog>
  );
}
