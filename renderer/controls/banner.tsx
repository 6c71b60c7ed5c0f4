import { useSignal } from '@preact/signals';
import { CircleCheck, Info, OctagonAlert, TriangleAlert, X } from 'lucide-preact';
import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { Button, IconButton } from './buttons';

const ICONS = { alarm: OctagonAlert, error: TriangleAlert, offer: Info, done: CircleCheck };

interface BannerProps {
  kind: keyof typeof ICONS;
  /** Buttons for what can be done about it. */
  actions?: ComponentChildren;
  /** Without this, a dismissed banner stays away for as long as its cause lasts. */
  onDismiss?(): void;
  children: ComponentChildren;
}

/** A message on one line. What does not fit is behind More. */
export function Banner({ kind, actions, onDismiss, children }: BannerProps): JSX.Element | null {
  const [dismissed, overflows, expanded] = [useSignal(false), useSignal(false), useSignal(false)];
  const text = useRef<HTMLParagraphElement>(null);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(
      ([{ target }]) => (overflows.value = target.scrollWidth > target.clientWidth),
    );
    if (text.current) observer.observe(text.current);
    return () => observer.disconnect();
  }, []);
  if (dismissed.value) return null;
  const Icon = ICONS[kind];
  return (
    <div class={`banner ${kind}`} role={kind === 'alarm' || kind === 'error' ? 'alert' : 'status'}>
      <Icon />
      <p ref={text} class={expanded.value ? 'expanded' : undefined}>
        {children}
      </p>
      {overflows.value && <Button label="More" kind="quiet" onClick={() => (expanded.value = true)} />}
      {actions}
      <IconButton label="Dismiss" icon={X} onClick={onDismiss ?? (() => (dismissed.value = true))} />
    </div>
  );
}
