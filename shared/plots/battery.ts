import { COURSE } from '../common/course';
import { isCourseRobot } from '../common/course-rig';
import { runLabel, type Trial } from '../common/run';
import { runsTitle } from './bode';
import { type BodeUnits, frequencyAxis, frequencyIn } from './bode-axes';
import { axis, baseLayout, colourAt, type Figure, panel, plotText, type Theme } from './figure';
import { colourIsRun, type PointId, type ShownRun } from './paint';

function limitLine(volts: number, text: string, color: string): Record<string, unknown> {
  const label = {
    text: ` ${volts} V: ${text}`,
    textposition: 'start',
    yanchor: 'top',
    font: { color, size: 11 },
  };
  return {
    type: 'line',
    xref: 'paper',
    x0: 0,
    x1: 1,
    y0: volts,
    y1: volts,
    line: { color, width: 1, dash: 'dash' },
    label,
  };
}

/** Each trial's voltage against its frequency or its time. An fff table holds no times. */
export function batteryFigure(
  runs: ShownRun[],
  against: 'frequency' | 'time',
  units: BodeUnits,
  theme: Theme,
): Figure {
  const xOf = ({ frequencyHz, startS }: Trial): number | null =>
    against === 'time' ? startS && startS / 60 : frequencyHz && frequencyIn(units, frequencyHz);
  const data = runs.flatMap(({ id, run, colour }) => {
    const trials = run.trials.filter((trial) => trial.voltage !== null && xOf(trial) !== null);
    const color = colourIsRun(runs) ? colourAt(theme, colour) : theme.muted;
    const trace = {
      ...panel(0),
      mode: 'lines+markers',
      name: plotText(runLabel(run)),
      x: trials.map(xOf),
      y: trials.map((trial) => trial.voltage),
      customdata: trials.map((trial): PointId => [id, trial.name]),
      meta: 'run',
      line: { color, width: 1.3 },
      marker: { color, size: 5 },
    };
    return trials.length ? [trace] : [];
  });
  const hasLimits = data.length === 0 || runs.some(({ run }) => isCourseRobot(run.rig));
  const limits = hasLimits ? [COURSE.collapseVolts, COURSE.rechargeVolts] : [];
  const volts = [...data.flatMap((trace) => trace.y as number[]), ...limits];
  const range = [volts.reduce((a, b) => Math.min(a, b)) - 0.4, volts.reduce((a, b) => Math.max(a, b)) + 0.2];
  return {
    title: runsTitle(`Battery against ${against}`, runs),
    data,
    layout: {
      ...baseLayout(theme, against + units.frequency),
      xaxis: against === 'time' ? axis(theme, 'Time (min)') : frequencyAxis(theme, units),
      yaxis: axis(theme, 'Battery (V)', { range }),
      shapes: hasLimits
        ? [
            limitLine(COURSE.rechargeVolts, 'recharge', theme.doubt),
            limitLine(COURSE.collapseVolts, 'collapse', theme.danger),
          ]
        : [],
    },
  };
}
