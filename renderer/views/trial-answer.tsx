import type { JSX } from 'preact';
import { isUnfit } from '../../shared/analysis/compare/points';
import { EXPERIMENT_TITLES } from '../../shared/board/measurement';
import { causeAdvice, causeTitle } from '../../shared/common/causes';
import { type OutputResponse, type Trial, Z_95 } from '../../shared/common/run';
import { percent, plural, readable, significant } from '../../shared/common/text';
import type { Verdict } from '../../shared/common/verdict';
import { isFlag } from '../../shared/common/warnings';
import type { Paint, ShownRun } from '../../shared/plots/paint';
import { Check } from '../controls/fields';
import { BigFigure, Details, Figures, Group, VerdictLine } from '../controls/panel';
import { Swatch } from '../plots/key';
import { theme } from '../state/app';
import { setExcluded } from '../state/runs';
import { CauseList } from './causes';
import { MeasureAgain } from './measure-again';

function doubtAbout(trial: Trial): Verdict | undefined {
  const [flag, ...more] = trial.warnings.filter(isFlag);
  if (!flag) return undefined;
  // A message of several sentences brings its own advice.
  const headline = causeTitle(flag.code) + (more.length ? `, and ${more.length} more` : '');
  return {
    tone: isUnfit(trial) ? 'bad' : 'doubt',
    headline,
    advice: flag.message.includes('. ') ? flag.message : `${flag.message} ${causeAdvice(flag.code) ?? ''}`,
  };
}

function kindOf(trial: Trial): Verdict {
  if (trial.lines === null) return { tone: 'plain', headline: 'From a table' };
  if (trial.outputs.length > 0) return { tone: 'good', headline: 'Clean trial' };
  if (trial.experiment) return { tone: 'plain', headline: EXPERIMENT_TITLES[trial.experiment.kind] };
  const advice = trial.warnings.find(({ code }) => code === 'not-sinusoid')?.message;
  return { tone: 'plain', headline: trial.curves ? 'This gives a curve' : 'No Bode point', advice };
}

function Response({ output, line }: { output: OutputResponse; line: ReturnType<Paint> }): JSX.Element {
  const { name, magnitude, magnitudeSigma, phaseLagDeg, phaseSigmaDeg } = output;
  const title = (
    <>
      <Swatch mode="lines" line={line} />
      {name}
    </>
  );
  return (
    <Group title={title}>
      <Figures>
        <BigFigure
          label="Ratio"
          value={readable(magnitude)}
          note={magnitudeSigma ? `± ${percent((Z_95 * magnitudeSigma) / magnitude)}` : undefined}
        />
        <BigFigure
          label="Lag"
          value={`${phaseLagDeg.toFixed(1)}°`}
          note={phaseSigmaDeg ? `± ${significant(Z_95 * phaseSigmaDeg, 2)}°` : undefined}
        />
      </Figures>
    </Group>
  );
}

/** A trial's own answer: whether it can be trusted, its frequency, and each output's ratio and lag. */
export function TrialAnswer({
  shown,
  trial,
  paint,
}: {
  shown: ShownRun;
  trial: Trial;
  paint: Paint;
}): JSX.Element {
  const { frequencyHz, voltage, warnings } = trial;
  const doubt = doubtAbout(trial);
  const causes = warnings.map((warning) => ({
    title: causeTitle(warning.code),
    flags: isFlag(warning),
    where: '',
    advice: warning.message,
  }));
  return (
    <>
      {doubt && <VerdictLine {...doubt} />}
      {(!doubt || (trial.outputs.length === 0 && !trial.curves)) && <VerdictLine {...kindOf(trial)} />}
      {(frequencyHz ?? voltage) !== null && (
        <Figures>
          {frequencyHz !== null && <BigFigure label="Frequency" value={significant(frequencyHz)} unit="Hz" />}
          {voltage !== null && <BigFigure label="Battery" value={voltage.toFixed(2)} unit="V" />}
        </Figures>
      )}
      {trial.outputs.map((output, index) => (
        <Response key={output.name} output={output} line={paint(theme.value, index)} />
      ))}
      <Group>
        <div class="options">
          <Check
            label="Exclude"
            value={shown.excluded.includes(trial.name)}
            onChange={(out) => setExcluded(shown, [trial.name], out)}
          />
          <MeasureAgain shown={shown} trial={trial} />
        </div>
      </Group>
      <Details>
        <CauseList causes={causes} />
        <p class="remark">
          Ratio in {shown.run.magnitudeUnit}, with 95% intervals.
          {trial.lines &&
            ` ${plural(trial.points, 'row')}, on lines ${trial.lines.join(' to ')} of ${trial.file}.`}
        </p>
      </Details>
    </>
  );
}
