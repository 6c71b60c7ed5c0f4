import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { normalise, normalisingNotes } from '../../shared/analysis/compare/normalise';
import { measurementVerdict, reachOf } from '../../shared/analysis/compare/quality';
import { isFrictionFree } from '../../shared/analysis/tones-of-multisine';
import { groupByCause } from '../../shared/common/causes';
import { hasResponse, RADIANS_PER_COMMAND, type Run } from '../../shared/common/run';
import { plural, significant } from '../../shared/common/text';
import { frequencyIn } from '../../shared/plots/bode-axes';
import { MOST_TRIALS_DRAWN } from '../../shared/plots/bode-points';
import { plottedVolts, type Study } from '../../shared/plots/study-figures';
import { Segments } from '../controls/buttons';
import { Check } from '../controls/fields';
import { BigFigure, Details, Figures, Group, VerdictLine, View } from '../controls/panel';
import { StudyPlots, useModelledStudy } from '../plots/study-plots';
import { usedPart } from '../state/runs';
import { changeView, plainStudy, view } from '../state/study';
import { CauseList, ExcludeFlagged } from './causes';
import { Empty } from './empty';
import { NextSteps } from './next-steps';
import { NormaliseControl } from './normalise-control';

/** As `15` or `120M`. */
const BAND_END = new Intl.NumberFormat('en-US', { notation: 'compact', maximumSignificantDigits: 2 });

function Summary({ study, used }: { study: Study; used: Run[] }): JSX.Element {
  const reach = reachOf(used.map((run) => normalise(run, plottedVolts(study))));
  const excluded = study.runs.reduce((sum, shown) => sum + shown.excluded.length, 0);
  const verdict = measurementVerdict(used);
  return (
    <>
      <VerdictLine
        {...verdict}
        advice={
          verdict.advice ?? (excluded ? `${plural(excluded, 'more is', 'more are')} excluded.` : undefined)
        }
      >
        <ExcludeFlagged runs={study.runs} />
      </VerdictLine>
      {reach && (
        <Figures>
          <BigFigure
            label={`Usable band (${study.units.frequency})`}
            value={[
              ...new Set(
                [reach.lowHz, reach.highHz].map((hz) =>
                  BAND_END.format(frequencyIn(study.units, hz)).replace('K', 'k').replace('B', 'G'),
                ),
              ),
            ].join('–')}
          />
          {reach.spread !== null ? (
            <BigFigure label="Runs differ by" value={`±${significant(100 * reach.spread, 2)}`} unit="%" />
          ) : (
            reach.precision !== null && (
              <BigFigure
                label="Typical interval"
                value={`±${significant(100 * reach.precision, 2)}`}
                unit="%"
              />
            )
          )}
        </Figures>
      )}
    </>
  );
}

function Display({ study, used }: { study: Study; used: Run[] }): JSX.Element {
  const { units } = study;
  const { showModel } = view.value;
  const inRadians = used.every((run) => run.magnitudeUnit === RADIANS_PER_COMMAND);
  return (
    <Group>
      <Segments
        label="Quantity"
        value={units.quantity}
        options={
          inRadians ? { angle: 'Angle', velocity: 'Velocity' } : { angle: 'Output', velocity: 'Its rate' }
        }
        onChange={(quantity) => changeView({ quantity })}
      />
      <div class="row">
        <Segments
          label="Magnitude as"
          value={units.magnitude}
          options={{ ratio: 'Ratio', dB: 'dB' }}
          onChange={(magnitude) => changeView({ magnitude })}
        />
        <Segments
          label="Frequency in"
          value={units.frequency}
          options={{ Hz: 'Hz', 'rad/s': 'rad/s' }}
          onChange={(frequency) => changeView({ frequency })}
        />
      </div>
      <Check
        label="Draw the fitted model"
        value={showModel}
        onChange={(on) => changeView({ showModel: on })}
      />
      {used.length > 1 && (
        <Check
          label="Spread between runs"
          value={study.spread}
          onChange={(spread) => changeView({ spread })}
        />
      )}
      {/* Under a model, the points are scaled as they were for its fit. */}
      <NormaliseControl setting={showModel ? 'normaliseFit' : 'normalisePlot'} />
    </Group>
  );
}

function remarksOn(study: Study, used: Run[]): string[] {
  const trials = used.flatMap((run) => run.trials);
  const isMixed =
    trials.some(isFrictionFree) && trials.some(({ outputs, experiment }) => outputs.length && !experiment);
  return [
    ...(isMixed && used.some((run) => run.countsPerTurn)
      ? [
          'Friction is in the points of the stepped sine, and has dropped out of those about an offset. So the two differ.',
        ]
      : []),
    ...(plottedVolts(study) === null ? [] : normalisingNotes(used)),
    ...(study.showModel && study.fit?.outputs.length === 0 ? study.fit.warnings.slice(-1) : []),
    ...(used.some((run) => run.trials.length > MOST_TRIALS_DRAWN)
      ? [
          `At most ${MOST_TRIALS_DRAWN} points of a run are drawn: a log's latest, or an even share of a table's. The Table view and the exports have all.`,
        ]
      : []),
  ];
}

export function BodeView(): JSX.Element {
  const modelled = useModelledStudy({}, () => view.value.showModel);
  const plain = plainStudy.value;
  // Points never wait for their model.
  const fit = plain.showModel ? (modelled?.fit ?? null) : null;
  const study = useMemo(() => ({ ...plain, fit }), [plain, fit]);
  const used = study.runs.filter(({ run }) => hasResponse(run)).map(usedPart);
  if (used.length === 0) return <Empty />;
  const causes = groupByCause(used);
  const [flags, notes] = [true, false].map((wanted) => causes.filter((cause) => cause.flags === wanted));
  return (
    <View plots={<StudyPlots study={study} titles={{ bode: 'Frequency response' }} />}>
      <Summary study={study} used={used} />
      <NextSteps runs={used} />
      <Display study={study} used={used} />
      {remarksOn(study, used).map((text) => (
        <p key={text} class="remark">
          {text}
        </p>
      ))}
      {flags.length > 0 && (
        <Group>
          <CauseList causes={flags} />
        </Group>
      )}
      <Details>
        <CauseList causes={notes} />
        <p class="remark">
          Error bars are 95% intervals. Click a point to see its trial. Drag to zoom, drag with Shift to pan,
          and double-click to see all.
        </p>
      </Details>
    </View>
  );
}
