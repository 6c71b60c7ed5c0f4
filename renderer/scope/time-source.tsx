import type { JSX } from 'preact';
import type { Frame } from '../../shared/scope/frame';
import type { PickedTime } from '../../shared/scope/timing';
import { timingVerdict } from '../../shared/scope/wording';
import { Choice, NumberField } from '../controls/fields';
import { VerdictLine } from '../controls/panel';
import type { Screen } from './screen';

const CLOCKS = { us: 'Clock in µs', ms: 'Clock in ms', s: 'Clock in s' };
/** Until the user has typed one. */
const FIRST_RATE_HZ = 100;

/** Says where time comes from, and lets the user say otherwise. */
export function TimeSource({ screen, frame }: { screen: Screen; frame: Frame }): JSX.Element {
  const choice = screen.choice.value;
  const arrival = 'take' in screen.source.value ? { arrival: 'Arrival' } : {};
  const choose = (name: Exclude<PickedTime, object> | 'rate'): void =>
    screen.readAnew({ choice: name === 'rate' ? { rateHz: FIRST_RATE_HZ } : name });
  return (
    <VerdictLine {...timingVerdict(frame.timings)}>
      <div class="row time-source">
        <Choice
          label="Time"
          value={typeof choice === 'object' ? 'rate' : choice}
          options={{ auto: 'Automatic', ...CLOCKS, rate: 'A rate', ...arrival }}
          onChange={choose}
        />
        {typeof choice === 'object' && (
          <NumberField
            label="Hz"
            size={5}
            value={choice.rateHz}
            range={[1e-6, 1e12]}
            onChange={(rateHz) => screen.readAnew({ choice: { rateHz } })}
          />
        )}
      </div>
    </VerdictLine>
  );
}
