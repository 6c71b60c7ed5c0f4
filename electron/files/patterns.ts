import { InputError } from '../../shared/common/errors';
import { printable } from '../../shared/common/text';

const WILDCARD_PART = /\\.|\[\^?(?:\\.|[^\\\]])*\]|./gs;

export function isWildcard(pattern: string): boolean {
  return /[*?[\]]/.test(pattern.replace(/\\./gs, ''));
}

export function unescapeWildcard(pattern: string): string {
  return pattern.replace(/\\(.)/gs, '$1');
}

function classMatcher(part: string): (character: string) => boolean {
  const negated = part[1] === '^';
  const ranges = [...part.slice(negated ? 2 : 1, -1).matchAll(/\\?(.)(?:-\\?(.))?/gs)].map(([, from, to]) =>
    [from, to ?? from].sort(),
  );
  return (character) => ranges.some(([low, high]) => character >= low && character <= high) !== negated;
}

/** `*`, `?`, `[a-z]` and `[^a]`, with backslash escapes. Leading dots are matched like anything else. */
export function wildcardMatcher(pattern: string): (name: string) => boolean {
  const parts = (pattern.match(WILDCARD_PART) ?? []).map((part) => {
    if (part === '[' || part === '\\')
      throw new InputError(`${printable(pattern)} has a ${part} that is not closed.`);
    if (part === '*') return null;
    if (part.startsWith('[')) return classMatcher(part);
    return (character: string): boolean => part === '?' || character === part.at(-1);
  });
  return (name) => {
    // Whether each beginning of the name can be matched so far. Unlike backtracking, this is never slow.
    let reached = Array.from({ length: name.length + 1 }, (_, length) => length === 0);
    for (const matches of parts) {
      const [before, first] = [reached, reached.indexOf(true)];
      reached = before.map((_, length) =>
        matches
          ? length > 0 && before[length - 1] && matches(name[length - 1])
          : first >= 0 && length >= first,
      );
    }
    return reached[name.length];
  };
}
