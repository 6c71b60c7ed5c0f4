import type { JSX } from 'preact';
import { percent, significant } from '../../shared/common/text';
import { type BatteryEffect, batteryVerdict, powerText } from '../../shared/model/battery-effect';
import { BigFigure, Figures, VerdictLine } from '../controls/panel';

/** How much of the spread between runs the model puts down to their voltages. */
export function BatteryAnswer({ effect }: { effect: BatteryEffect }): JSX.Element {
  const { measured, left } = effect;
  const degrees = (value: number): string => `±${significant(value, 2)}°`;
  const [power, interval] = powerText(effect).split(' ± ');
  return (
    <>
      <VerdictLine {...batteryVerdict(effect)} />
      <Figures>
        <BigFigure
          label="Magnitude left over"
          value={`±${percent(left.magnitude)}`}
          note={`of ±${percent(measured.magnitude)} rms`}
        />
        <BigFigure
          label="Phase left over"
          value={degrees(left.lagDeg)}
          note={`of ${degrees(measured.lagDeg)} rms`}
        />
        <BigFigure label="Gain with volts" value={power} unit="power" note={`± ${interval}`} />
      </Figures>
    </>
  );
}
