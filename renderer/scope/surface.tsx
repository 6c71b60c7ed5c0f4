import type { JSX, TargetedPointerEvent } from 'preact';
import { useRef } from 'preact/hooks';
import { significant } from '../../shared/common/text';
import { MARGIN } from './chart';
import type { Screen } from './screen';

/** A wheel's notch, of about 100, zooms by a fifth. */
const ZOOM_A_PIXEL = 0.002;
/** A click that wanders this little moves nothing. */
const SLOP_PX = 3;
const ARROWS: Record<string, number> = { ArrowLeft: -1, ArrowRight: 1 };

function shareAt(surface: Element, { clientX }: MouseEvent): number {
  const { left, width } = surface.getBoundingClientRect();
  return (clientX - left) / width;
}

/** The chart draws the cursor. This is what takes the pointer and the keys. */
function CursorHandle({ screen, index }: { screen: Screen; index: number }): JSX.Element | null {
  const timeS = screen.cursorsS.value[index];
  const { fromS, toS } = screen.stretch;
  const share = (timeS - fromS) / (toS - fromS);
  const moveTo = (to: number): void => {
    screen.cursorsS.value = screen.cursorsS.value.with(index, screen.timeAt(to));
  };
  if (!(share >= -1e-9 && share <= 1 + 1e-9)) return null;
  return (
    <div
      class="cursor"
      role="slider"
      tabIndex={0}
      aria-label={`Cursor ${'AB'[index]}`}
      aria-valuemin={fromS}
      aria-valuemax={toS}
      aria-valuenow={timeS}
      aria-valuetext={significant(timeS, 7)}
      style={{ left: `${100 * share}%` }}
      onPointerDown={(event) => {
        event.stopPropagation();
        event.currentTarget.setPointerCapture(event.pointerId);
      }}
      onPointerMove={(event) =>
        event.currentTarget.hasPointerCapture(event.pointerId) &&
        moveTo(shareAt(event.currentTarget.parentElement as Element, event))
      }
      onKeyDown={(event) =>
        ARROWS[event.key] &&
        moveTo(share + (ARROWS[event.key] * (event.shiftKey ? 20 : 1)) / screen.columns.value)
      }
    />
  );
}

/** Lies over the traces. A drag pans, a drag with Shift selects, and the wheel zooms. */
export function Surface({ screen }: { screen: Screen }): JSX.Element {
  const drag = useRef({ startX: 0, share: 0, selects: false, hasBegun: false });
  const onMove = (event: TargetedPointerEvent<HTMLDivElement>): void => {
    const own = drag.current;
    if (!event.currentTarget.hasPointerCapture(event.pointerId)) return;
    own.hasBegun ||= Math.abs(event.clientX - own.startX) > SLOP_PX;
    if (!own.hasBegun) return;
    const share = shareAt(event.currentTarget, event);
    screen.pause();
    if (own.selects) screen.cursorsS.value = [screen.timeAt(own.share), screen.timeAt(share)];
    else {
      screen.pan(own.share - share);
      own.share = share;
    }
  };
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: the buttons and the history's slider do the same by keyboard
    <div
      class="surface"
      style={{ inset: `${MARGIN.top}px ${MARGIN.right}px ${MARGIN.bottom}px ${MARGIN.left}px` }}
      onPointerDown={(event) => {
        const share = shareAt(event.currentTarget, event);
        drag.current = { startX: event.clientX, share, selects: event.shiftKey, hasBegun: false };
        event.currentTarget.setPointerCapture(event.pointerId);
      }}
      onPointerMove={onMove}
      onDblClick={() => screen.showAll()}
      onWheel={(event) => {
        event.preventDefault();
        const { deltaX, deltaY, currentTarget } = event;
        if (Math.abs(deltaX) > Math.abs(deltaY)) screen.pan(deltaX / currentTarget.clientWidth);
        else screen.zoom(Math.exp(ZOOM_A_PIXEL * deltaY), shareAt(currentTarget, event));
      }}
    >
      {screen.cursorsS.value.map((_, index) => (
        <CursorHandle key={String(index)} screen={screen} index={index} />
      ))}
    </div>
  );
}

/** A scroll bar for the whole capture. */
export function HistoryBar({ screen }: { screen: Screen }): JSX.Element | null {
  const frame = screen.calmFrame.value;
  if (!frame) return null;
  const { overview } = frame;
  const { fromS, toS } = screen.isFollowing.value ? frame.picture : screen.stretch;
  const [spanS, wholeS] = [toS - fromS, overview.toS - overview.fromS];
  const roomS = wholeS - spanS;
  const canMove = roomS > 1e-9 * wholeS;
  return (
    <input
      type="range"
      class="history"
      aria-label="Place in the history"
      min={0}
      max={1}
      step="any"
      value={canMove ? (fromS - overview.fromS) / roomS : 0}
      disabled={!canMove}
      style={{
        '--share': `${100 * Math.min(1, spanS / wholeS)}%`,
        marginInline: `${MARGIN.left}px ${MARGIN.right}px`,
      }}
      onInput={({ currentTarget }) =>
        (screen.viewport.value = {
          spanS,
          endS: overview.fromS + spanS + roomS * Number(currentTarget.value),
        })
      }
      onKeyDown={(event) => {
        if (!ARROWS[event.key]) return;
        event.preventDefault();
        screen.pan(ARROWS[event.key] / 10);
      }}
    />
  );
}
