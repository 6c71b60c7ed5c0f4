/** Text from a device or file, made safe to print: no control characters, and of bounded length. */
export function printable(text: string, maxLength = 200): string {
  const clean = text.replace(/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu, '?');
  return clean.length > maxLength ? `${clean.slice(0, maxLength - 1)}…` : clean;
}

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function plural(count: number, noun: string, nouns = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : nouns}`;
}

export function significant(value: number, digits = 4): string {
  return String(Number(value.toPrecision(digits)));
}

export function formatBytes(bytes: number): string {
  const power = Math.min(3, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  return `${significant(bytes / 1000 ** power, 3)} ${['B', 'kB', 'MB', 'GB'][power]}`;
}

export function formatDuration(seconds: number): string {
  if (seconds < 90) return `${Math.max(1, Math.round(seconds))} s`;
  return seconds < 5400 ? `${significant(seconds / 60, 2)} min` : `${significant(seconds / 3600, 2)} h`;
}

export function utf8(text: string): Uint8Array {
  return new TextEncoder().encode(text);
}

export function concatBytes(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

/** `name`, or the first of `name_2`, `name_3`, ... that is not taken. */
export function unusedName(name: string, isTaken: (candidate: string) => boolean): string {
  let candidate = name;
  for (let repeat = 2; isTaken(candidate); repeat++) candidate = `${name}_${repeat}`;
  return candidate;
}

/** A share of 1 as a percentage, to two digits. */
export function percent(share: number): string {
  return `${significant(100 * share, 2)}%`;
}

/** A number to read at a glance: `0.0132`, or `8.54×10⁻⁵` where zeros would have to be counted. */
export function readable(value: number, digits = 3): string {
  const size = Math.abs(value);
  if (size === 0 || !Number.isFinite(size) || (size >= 1e-4 && size < 1e6)) {
    const text = size < 10 ** digits ? value.toPrecision(digits) : significant(value, digits);
    return (text.includes('e') ? significant(value, digits) : text).replace('-', '−');
  }
  const [mantissa, exponent] = value.toExponential(digits - 1).split('e');
  const raised = [...String(+exponent)].map((sign) => (sign === '-' ? '⁻' : '⁰¹²³⁴⁵⁶⁷⁸⁹'[+sign]));
  return `${mantissa.replace('-', '−')}×10${raised.join('')}`;
}

/** A quantity with the prefix that suits it: 0.0561 s is `56.1` and `ms`. */
export function prefixed(quantity: number, unit: string, digits = 3): { value: string; unit: string } {
  const size = Math.abs(Number(quantity.toPrecision(digits)));
  if (size < 1e-9) return { value: '0', unit };
  // Nobody speaks of kiloseconds, or of millihertz for a motor.
  const [least, most] = unit === 's' ? [-2, 0] : [0, 2];
  const power = Math.max(least, Math.min(most, Math.floor(Math.log10(size) / 3)));
  return {
    value: readable(quantity / 1000 ** power, digits),
    unit: ['µ', 'm', '', 'k', 'M'][power + 2] + unit,
  };
}

/** Year, month, day, hours, minutes and seconds, in local time, padded with zeros. */
export function dateParts(date: Date): string[] {
  const parts = [
    date.getFullYear(),
    date.getMonth() + 1,
    date.getDate(),
    date.getHours(),
    date.getMinutes(),
    date.getSeconds(),
  ];
  return parts.map((part) => String(part).padStart(2, '0'));
}
