import type { LagReading } from '../../../common/run';
import type { Warning } from '../../../common/warnings';
import { lagGrowthDeg, missFromSlopeDeg, type TablePoint } from './angles';

/** Another reading is suggested only if it meets the slope this closely, and far better than the header's does. */
const CLOSE_DEG = 13;
const CLEARLY_BETTER = { times: 2, byDeg: 6 };
/** A lag that grows by more than this has the right sign, though a resonance's steep flanks may say otherwise. */
const SURE_GROWTH_DEG = 120;

type Rival = [outputs: TablePoint[][], reading: LagReading, message: string];

/** Says so if the numbers are far more like a real response when read otherwise than the header has it. */
export function headerConflicts(
  outputs: TablePoint[][],
  reading: LagReading,
  inDecibels: boolean,
): Warning[] {
  const sized = (change: (magnitude: number) => number): TablePoint[][] =>
    outputs.map((points) => points.map((point) => ({ ...point, magnitude: change(point.magnitude) })));
  const [sign, unit] = [
    reading.sign === 'lag' ? 'phase' : 'lag',
    reading.unit === 'deg' ? 'rad' : 'deg',
  ] as const;
  const rivals: Rival[] = [
    [
      outputs,
      { ...reading, sign },
      `its angles go the way of a ${sign}, not a ${reading.sign}. If so, use --fff-sign ${sign}`,
    ],
    [
      outputs,
      { ...reading, unit },
      `its angles look like ${unit === 'deg' ? 'degrees' : 'radians'}. If so, use --fff-unit ${unit}`,
    ],
    inDecibels
      ? [
          sized((magnitude) => 20 * Math.log10(magnitude)),
          reading,
          'its gains look like plain ratios, not dB. If so, mend the header',
        ]
      : [
          sized((decibels) => 10 ** (decibels / 20)),
          reading,
          'its gains look like dB. If so, add (dB) to their name',
        ],
  ];
  const own = missFromSlopeDeg(outputs, reading);
  const isSignSure = outputs.every((points) => lagGrowthDeg(points, reading) > SURE_GROWTH_DEG);
  const [best] = rivals
    .filter(([, other]) => !isSignSure || other.sign === reading.sign)
    .map(([points, other, message]) => ({ miss: missFromSlopeDeg(points, other), message }))
    .filter(({ miss }) => miss < CLOSE_DEG && own > CLEARLY_BETTER.times * miss + CLEARLY_BETTER.byDeg)
    .sort((a, b) => a.miss - b.miss);
  return best
    ? [
        {
          code: 'header-conflict',
          message: `The header was followed, but going by the slope of the gain, ${best.message}.`,
        },
      ]
    : [];
}

/** An instrument may say how many points it saved. */
export function countConflicts(preamble: string[], rowCount: number): Warning[] {
  const stated = Number(
    /^\W*(?:number of points|no\. of data rows)\W+(\d+)\W*$/im.exec(preamble.join('\n'))?.[1] ?? rowCount,
  );
  const message = `The header states ${stated} points, but there are ${rowCount}. The file may be cut short.`;
  return stated > rowCount ? [{ code: 'header-conflict', message }] : [];
}
