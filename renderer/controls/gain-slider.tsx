import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { NumberField } from './fields';

interface SliderProps {
  label: string;
  value: number;
  /** The value in the middle of the track, whose sign the slider keeps. */
  centre: number;
  onDrag(value: number): void;
  onChange(value: number): unknown;
}

/** The track reaches this many decades to either side. */
const DECADES = 1.5;
const STEPS_A_DECADE = 50;

/** A gain on a logarithmic track, and as a number that can be typed. */
export function GainSlider({ label, value, centre, onDrag, onChange }: SliderProps): JSX.Element {
  const middle = useRef({ given: centre, used: centre });
  if (middle.current.given !== centre) middle.current = { given: centre, used: centre };
  const stepsTo = (gain: number): number => STEPS_A_DECADE * Math.log10(gain / middle.current.used);
  const end = DECADES * STEPS_A_DECADE;
  // A typed value beyond the track takes the track with it.
  if (value !== 0 && !(Math.abs(stepsTo(value)) <= end + 1)) middle.current.used = value;
  const gainAt = ({ valueAsNumber }: HTMLInputElement): number =>
    Number((middle.current.used * 10 ** (valueAsNumber / STEPS_A_DECADE)).toPrecision(3));
  return (
    <div class="gain">
      <NumberField label={label} value={value} range={[-1e9, 1e9]} onChange={onChange} />
      <input
        type="range"
        aria-label={`${label} slider`}
        aria-valuetext={String(value)}
        min={-end}
        max={end}
        value={value === 0 ? -end : Math.round(stepsTo(value))}
        onInput={(event) => onDrag(gainAt(event.currentTarget))}
        onChange={(event) => onChange(gainAt(event.currentTarget))}
      />
    </div>
  );
}
