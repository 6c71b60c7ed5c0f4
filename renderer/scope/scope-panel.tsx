import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import type { Frame } from '../../shared/scope/frame';
import { cursorText, durationFigure, frequencyFigure, streamNotes } from '../../shared/scope/wording';
import { Button } from '../controls/buttons';
import { BigFigure, Figures } from '../controls/panel';
import { AnalyseForm } from './analyse-form';
import { ChannelTable } from './channel-table';
import { saveCsv, savePng } from './outputs';
import type { Screen } from './screen';
import { TimeSource } from './time-source';

function Spans({ screen, frame }: { screen: Screen; frame: Frame }): JSX.Element {
  const { picture, overview, timings } = frame;
  const [a, b] = screen.cursorsS.value;
  if (a !== undefined) {
    const [atA, atB] = [a, b].map((timeS) => cursorText(timeS, picture.toS - picture.fromS, timings[0]));
    return (
      <>
        <Figures>
          <BigFigure label="B − A" {...durationFigure(b - a, timings[0])} />
          <BigFigure label="As a frequency" {...frequencyFigure(1 / Math.abs(b - a), timings[0])} />
        </Figures>
        <p class="remark">{`A is at ${atA}, B at ${atB}.`}</p>
      </>
    );
  }
  const count = Math.max(0, ...picture.traces.map(({ totals }) => totals.count));
  return (
    <Figures>
      <BigFigure
        label="In view"
        {...durationFigure(Math.min(picture.toS, overview.toS) - picture.fromS, timings[0])}
      />
      <BigFigure label="Samples" value={count.toLocaleString('en').replaceAll(',', '\u202f')} />
    </Figures>
  );
}

export function ScopePanel({ screen }: { screen: Screen }): JSX.Element | null {
  const isAnalysing = useSignal(false);
  const frame = screen.calmFrame.value;
  if (!frame) return null;
  const notes = streamNotes(frame.overview, frame.picture.isRough);
  const selection = screen.cursorsS.value.length > 0 ? 'the stretch between the cursors' : 'what is in view';
  const beginAnalysis = (): void => {
    screen.pause();
    isAnalysing.value = true;
  };
  return (
    <>
      <TimeSource screen={screen} frame={frame} />
      <Spans screen={screen} frame={frame} />
      {isAnalysing.value ? (
        <AnalyseForm screen={screen} frame={frame} onDone={() => (isAnalysing.value = false)} />
      ) : (
        <>
          <ChannelTable screen={screen} frame={frame} />
          {notes.length > 0 && <p class="remark doubt">{notes.join(' ')}</p>}
          <div class="row actions">
            <Button
              label="Analyse…"
              kind="grow"
              title={`Make a run of ${selection}`}
              disabled={frame.overview.channels.length < 2}
              onClick={beginAnalysis}
            />
            <Button label="CSV" title={`Save the samples of ${selection}`} onClick={() => saveCsv(screen)} />
            <Button label="PNG" title={`Save a picture of ${selection}`} onClick={() => savePng(screen)} />
          </div>
        </>
      )}
    </>
  );
}
