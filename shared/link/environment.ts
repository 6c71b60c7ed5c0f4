import { InputError } from '../common/errors';
import { printable } from '../common/text';

/** Reads `LANG=C NAME="two words"`. Within double quotes, a doubled one stands for itself. */
export function parseEnvironment(text: string): Record<string, string> {
  const pairs = (text.match(/(?:"[^"]*"|\S)+/g) ?? []).map((word) => {
    const [, name, quoted, plain] = /^([^="]+)=(?:"((?:[^"]|"")*)"|([^"]*))$/.exec(word) ?? [];
    if (name) return [name, plain ?? quoted.replaceAll('""', '"')];
    throw new InputError(
      `"${printable(word)}" is not an environment variable. Write it like LANG=C or NAME="two words".`,
    );
  });
  return Object.fromEntries(pairs);
}

/** One variable, as `parseEnvironment` reads it. */
export function variableText(name: string, value: string): string {
  return `${name}=${/[\s"]/.test(value) ? `"${value.replaceAll('"', '""')}"` : value}`;
}
