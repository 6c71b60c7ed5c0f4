/** PuTTY's defaults: five bells in two seconds silence it until five seconds pass with none. */
const OVERLOAD = { bells: 5, withinMs: 2000, quietMs: 5000 };

/** Returns a function that says whether a bell at the given time should ring. */
export function bellLimiter(): (nowMs: number) => boolean {
  let recent: number[] = [];
  let silenced = false;
  return (nowMs) => {
    if (nowMs - (recent.at(-1) ?? nowMs) >= OVERLOAD.quietMs) silenced = false;
    recent = [...recent.slice(1 - OVERLOAD.bells), nowMs];
    const rings = !silenced;
    silenced ||= recent.length === OVERLOAD.bells && nowMs - recent[0] <= OVERLOAD.withinMs;
    return rings;
  };
}
