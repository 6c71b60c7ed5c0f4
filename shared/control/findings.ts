import type { Tone, Verdict } from '../common/verdict';

interface Finding {
  tone: Tone;
  headline: string;
  text: string;
}

export function found(tone: Tone, headline: string, text: string | false): Finding[] {
  return text ? [{ tone, headline, text }] : [];
}

/** The first finding that matters is the verdict, and all are warnings. */
export function judged(findings: Finding[], allIsWell: string): { verdict: Verdict; warnings: string[] } {
  const worst = findings.find(({ tone }) => tone !== 'plain');
  return {
    verdict: worst
      ? { tone: worst.tone, headline: worst.headline, advice: worst.text }
      : { tone: 'good', headline: allIsWell },
    warnings: findings.map(({ text }) => text),
  };
}
