import type { LucideIcon } from 'lucide-preact';
import type { JSX } from 'preact';
import { useId } from 'preact/hooks';

interface ButtonProps {
  label: string;
  icon?: LucideIcon;
  kind?: string;
  title?: string;
  disabled?: boolean;
  onClick(): unknown;
}

export function Button({ label, icon: Icon, kind, onClick, ...more }: ButtonProps): JSX.Element {
  return (
    <button type="button" class={kind} onClick={() => onClick()} {...more}>
      {Icon && <Icon />}
      <span>{label}</span>
    </button>
  );
}

/** Its label is its tooltip. */
export function IconButton({
  label,
  icon: Icon,
  disabled,
  onClick,
}: ButtonProps & { icon: LucideIcon }): JSX.Element {
  return (
    <button
      type="button"
      class="quiet icon"
      aria-label={label}
      title={label}
      disabled={disabled}
      onClick={() => onClick()}
    >
      <Icon />
    </button>
  );
}

interface SegmentsProps<Value extends string> {
  label: string;
  value: Value;
  options: Partial<Record<Value, string>>;
  onChange(value: Value): unknown;
}

/** A few choices side by side, of which one holds. */
export function Segments<Value extends string>({
  label,
  value,
  options,
  onChange,
}: SegmentsProps<Value>): JSX.Element {
  const group = useId();
  return (
    <div class="segments" role="radiogroup" aria-label={label}>
      {(Object.keys(options) as Value[]).map((key) => (
        <label key={key}>
          <input type="radio" name={group} checked={key === value} onChange={() => onChange(key)} />
          <span>{options[key]}</span>
        </label>
      ))}
    </div>
  );
}
