import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { MotorBanners, Notices } from '../frame/banners';
import { StopButton } from '../frame/motor-buttons';
import { motorState } from '../state/app';
import { notices } from '../state/notices';
import { closeDialog } from '../state/view';

interface DialogProps {
  title: string;
  wide?: boolean;
  onClose(): void;
  children: ComponentChildren;
}

export function Dialog({ title, wide, onClose, children }: DialogProps): JSX.Element {
  const element = useRef<HTMLDialogElement>(null);
  const earlier = useRef(notices.peek());
  useLayoutEffect(() => {
    const dialog = element.current;
    dialog?.showModal();
    // Closing, and not just removing it, gives the focus back.
    return () => dialog?.close();
  }, []);
  return (
    <dialog ref={element} class={wide ? 'wide' : undefined} aria-label={title} onCancel={onClose}>
      {/* A dialog shuts off the rest of the window, and Stop must stay within reach. */}
      <MotorBanners />
      <h2>{title}</h2>
      <Notices list={notices.value.filter((notice) => !earlier.current.includes(notice))} />
      {children}
      {motorState.value !== 'idle' && (
        <div class="corner">
          <StopButton />
        </div>
      )}
    </dialog>
  );
}

export function CloseButton({ label }: { label: string }): JSX.Element {
  return (
    <div class="buttons">
      <button type="button" onClick={closeDialog}>
        {label}
      </button>
    </div>
  );
}
