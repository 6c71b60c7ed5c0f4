import { ChevronRight, CircleCheck, Info, OctagonAlert, TriangleAlert } from 'lucide-preact';
import type { ComponentChildren, JSX } from 'preact';
import type { Tone, Verdict } from '../../shared/common/verdict';

const ICONS: Record<Tone, typeof Info> = {
  good: CircleCheck,
  doubt: TriangleAlert,
  bad: OctagonAlert,
  plain: Info,
};

export function ToneIcon({ tone, label }: { tone: Tone; label: string }): JSX.Element {
  const Icon = ICONS[tone];
  return <Icon class={tone} role="img" aria-label={label} />;
}

/** A view: plots that never scroll, and beside them a panel that begins with the answer. */
export function View({
  plots,
  children,
}: {
  plots: ComponentChildren;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <div class="view">
      {plots}
      <div class="panel">{children}</div>
    </div>
  );
}

export function VerdictLine({
  tone,
  headline,
  advice,
  children,
}: Verdict & { children?: ComponentChildren }): JSX.Element {
  const Icon = ICONS[tone];
  return (
    <div class={`verdict ${tone}`} role="status">
      <Icon />
      <h2>{headline}</h2>
      {advice && <p>{advice}</p>}
      {children}
    </div>
  );
}

interface FigureProps {
  label: ComponentChildren;
  value: string;
  unit?: string;
  note?: string;
  tone?: Tone;
}

/** A large number. Several go in a `Figures`. */
export function BigFigure({ label, value, unit, note, tone }: FigureProps): JSX.Element {
  return (
    <div>
      <dt>{label}</dt>
      <dd class={tone}>
        <b>{value}</b>
        {unit && <span> {unit}</span>}
        {note && <small>{note}</small>}
      </dd>
    </div>
  );
}

export function Figures({ children }: { children: ComponentChildren }): JSX.Element {
  return <dl class="figures">{children}</dl>;
}

export function Group({
  title,
  children,
}: {
  title?: ComponentChildren;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <div class="group">
      {title && <h3>{title}</h3>}
      {children}
    </div>
  );
}

export function Details({
  title = 'Details',
  open,
  children,
}: {
  title?: string;
  open?: boolean;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <details class="group" open={open}>
      <summary>
        <ChevronRight />
        {title}
      </summary>
      <div>{children}</div>
    </details>
  );
}
