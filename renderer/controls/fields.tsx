import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';

interface FieldProps<Value> {
  label: string;
  value: Value;
  disabled?: boolean;
  onChange(value: Value): unknown;
}

export function Choice<Value extends string | number>(
  props: FieldProps<Value> & { options: Partial<Record<Value, string>> },
): JSX.Element {
  const pick = (text: string): Value => (typeof props.value === 'number' ? Number(text) : text) as Value;
  return (
    <label>
      <span>{props.label}</span>
      <select
        value={String(props.value)}
        disabled={props.disabled}
        onChange={(event) => props.onChange(pick(event.currentTarget.value))}
      >
        {Object.entries<string | undefined>(props.options).map(([value, text]) => (
          <option key={value} value={value}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
}

export function Check(props: FieldProps<boolean>): JSX.Element {
  return (
    <label class="check">
      <input
        type="checkbox"
        checked={props.value}
        disabled={props.disabled}
        onChange={(event) => props.onChange(event.currentTarget.checked)}
      />
      <span>{props.label}</span>
    </label>
  );
}

/** As an input's `ref`, it gives it the keyboard as it appears. */
export function focusAtOnce(input: HTMLInputElement | null): void {
  input?.focus();
  input?.select();
}

interface InputExtras {
  focused?: boolean;
  /** It reports each valid text as it is typed, for a form whose button waits on it. */
  eager?: boolean;
  onLeave?(): void;
  placeholder?: string;
  size?: number;
  /** Why the text cannot be taken, or an empty string. */
  check?(text: string): string;
}

/** It reports on Enter or on leaving, and is not disturbed by updates while the user types. */
export function TextField(props: FieldProps<string> & InputExtras): JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => {
    const isTyping = props.eager && input.current === document.activeElement;
    if (input.current && !isTyping) input.current.value = props.value;
    input.current?.setCustomValidity('');
  }, [props.value]);
  useLayoutEffect(() => focusAtOnce(props.focused ? input.current : null), []);
  const commit = async (element: HTMLInputElement): Promise<void> => {
    if (!element.reportValidity()) return;
    try {
      await props.onChange(element.value);
    } catch (error) {
      element.value = props.value;
      throw error;
    }
  };
  return (
    <label>
      <span>{props.label}</span>
      <input
        ref={input}
        onBlur={props.onLeave}
        size={props.size}
        placeholder={props.placeholder}
        disabled={props.disabled}
        onInput={({ currentTarget }) => {
          currentTarget.setCustomValidity(props.check?.(currentTarget.value) ?? '');
          if (props.eager && currentTarget.validity.valid) void commit(currentTarget);
        }}
        onChange={(event) => commit(event.currentTarget)}
      />
    </label>
  );
}

export function NumberField(
  props: FieldProps<number> & InputExtras & { range?: readonly [number, number]; whole?: boolean },
): JSX.Element {
  const [low, high] = props.range ?? [-Number.MAX_VALUE, Number.MAX_VALUE];
  const check = (text: string): string => {
    const value = text.trim() ? Number(text) : Number.NaN;
    if (value >= low && value <= high && (!props.whole || Number.isInteger(value))) return '';
    return `Give a ${props.whole ? 'whole ' : ''}number${props.range ? ` from ${low} to ${high}` : ''}.`;
  };
  return (
    <TextField
      size={7}
      {...props}
      value={String(props.value)}
      check={check}
      onChange={(text) => props.onChange(Number(text))}
    />
  );
}
