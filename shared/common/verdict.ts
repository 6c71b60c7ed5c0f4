/** `bad`: do not use this number. `doubt`: use it with care. `plain`: neither good nor bad. */
export type Tone = 'good' | 'doubt' | 'bad' | 'plain';

/** An answer in a few words, and what to do about it. */
export interface Verdict {
  tone: Tone;
  headline: string;
  advice?: string;
}
