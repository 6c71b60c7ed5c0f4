import type { Signal } from '@preact/signals';
import type { ComponentChildren, JSX } from 'preact';

interface TabsProps<Name extends string> {
  label: string;
  tabs: Partial<Record<Name, string>>;
  current: Signal<Name>;
  /** Takes the user's choice, in place of `current`. */
  onPick?(name: Name): void;
  /** The current tab's content. */
  children: ComponentChildren;
}

export function Tabs<Name extends string>({
  label,
  tabs,
  current,
  onPick,
  children,
}: TabsProps<Name>): JSX.Element {
  const names = Object.keys(tabs) as Name[];
  const pick = onPick ?? ((name: Name): unknown => (current.value = name));
  const onKeyDown = (event: KeyboardEvent): void => {
    const step = { ArrowRight: 1, ArrowLeft: -1 }[event.key];
    if (!step) return;
    const index = (names.indexOf(current.value) + step + names.length) % names.length;
    pick(names[index]);
    ((event.currentTarget as HTMLElement).children[index] as HTMLElement).focus();
  };
  return (
    <>
      <div class="tabs" role="tablist" aria-label={label} onKeyDown={onKeyDown}>
        {names.map((name) => (
          <button
            key={name}
            type="button"
            role="tab"
            aria-selected={name === current.value}
            tabIndex={name === current.value ? 0 : -1}
            onClick={() => pick(name)}
          >
            {tabs[name]}
          </button>
        ))}
      </div>
      <div class="tab-panel" role="tabpanel" aria-label={tabs[current.value]}>
        {children}
      </div>
    </>
  );
}
