import { computed, type ReadonlySignal } from '@preact/signals';

/** Settings arrive as a fresh copy each time. This changes only when the plain data that it picks does. */
export function computedByValue<T>(pick: () => T): ReadonlySignal<T> {
  const text = computed(() => JSON.stringify(pick()));
  return computed(() => JSON.parse(text.value));
}
