import { printable } from '../common/text';
import { textLines } from '../reading/text/text-lines';

export type PuttyValues = Map<string, string>;

/** A session as PuTTY stores it. */
export interface PuttySession {
  name: string;
  values: PuttyValues;
}

export function unescapeName(escaped: string): string {
  try {
    return printable(decodeURIComponent(escaped));
  } catch {
    return printable(
      escaped.replace(/%([0-9a-f]{2})/gi, (_, code: string) =>
        String.fromCharCode(Number.parseInt(code, 16)),
      ),
    );
  }
}

/** One of the `Key=Value` files that PuTTY keeps on Unix. */
export function readPuttyFile(fileName: string, bytes: Uint8Array): PuttySession {
  const pairs = textLines(bytes).flatMap(({ text }): [string, string][] => {
    const match = /^(\w+)=(.*)$/.exec(text);
    return match ? [[match[1], match[2]]] : [];
  });
  return { name: unescapeName(fileName), values: new Map(pairs) };
}

/** PuTTY's keys in an export of the Windows registry, by their paths below its own. */
export function readPuttyRegistry(bytes: Uint8Array): Map<string, PuttyValues> {
  const keys = new Map<string, PuttyValues>();
  let values: PuttyValues | null = null;
  for (const { text } of textLines(bytes)) {
    if (text.startsWith('[')) {
      const path = /\\SimonTatham\\PuTTY\\(.+)\]$/i.exec(text)?.[1];
      values = path ? new Map() : null;
      if (path && values) keys.set(path, values);
    }
    const [, key, word, quoted] = /^"([^"]+)"=(?:dword:([0-9a-f]{8})|"(.*)")$/i.exec(text) ?? [];
    if (key) values?.set(key, word ? String(Number.parseInt(word, 16) | 0) : quoted.replace(/\\(.)/g, '$1'));
  }
  return keys;
}

export function sessionsInRegistry(keys: Map<string, PuttyValues>): PuttySession[] {
  return [...keys].flatMap(([path, values]) => {
    const name = /^Sessions\\([^\\]+)$/i.exec(path)?.[1];
    return name ? [{ name: unescapeName(name), values }] : [];
  });
}

/** A setting that is a list: `name=value,name=value`, with backslash escapes. */
export function readPuttyList(text: string): [name: string, value: string][] {
  return (text.match(/(?:\\.|[^,])+/gs) ?? []).map((entry) => {
    const [, name, value] = /^((?:\\.|[^=])*)=?(.*)$/s.exec(entry) ?? [];
    return [name.replace(/\\(.)/gs, '$1'), value.replace(/\\(.)/gs, '$1')];
  });
}
