import type { JSX } from 'preact';
import { isFlag, type Warning } from '../../shared/warnings';

export function WarningList({ warnings }: { warnings: Warning[] }): JSX.Element | null {
  if (warnings.length === 0) return null;
  return (
    <ul class="warnings">
      {warnings.map((warning) => (
        <li key={warning.message} class={isFlag(warning) ? 'flag' : 'note'}>
          {isFlag(warning) && <b>Flagged: </b>}
          {warning.message}
        </li>
      ))}
    </ul>
  );
}

export function Cautions({ texts }: { texts: string[] }): JSX.Element | null {
  if (texts.length === 0) return null;
  return (
    <ul class="warnings flag">
      {texts.map((text) => (
        <li key={text}>{text}</li>
      ))}
    </ul>
  );
}
