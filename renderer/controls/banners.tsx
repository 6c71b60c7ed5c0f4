import { computed } from '@preact/signals';
import type { JSX } from 'preact';
import { COURSE } from '../../shared/course';
import { runLabel } from '../../shared/run';
import { formatBytes } from '../../shared/text';
import { request } from '../bridge';
import { linkState, motorState, status } from '../state/app';
import { liveRun } from '../state/live';
import { dismiss, type Notice, notices } from '../state/notices';
import { selectedRun, usedPart } from '../state/runs';
import { StopButton } from './motor-buttons';

const liveVolts = computed(() => (linkState.value === 'closed' ? null : status.value.board.volts));

export function BatteryBanner({ liveOnly }: { liveOnly?: boolean }): JSX.Element | null {
  const volts = liveVolts.value;
  if (volts !== null && volts < COURSE.rechargeVolts) {
    const advice =
      volts < COURSE.collapseVolts
        ? 'It has collapsed or is switched off. Stop, then switch it on or recharge it.'
        : 'Stop and recharge it: running on ruins the battery.';
    return (
      <div class="banner alarm" role="alert">
        <p>
          <b>Battery low: {volts.toFixed(2)} V.</b> {advice}
        </p>
        <StopButton />
      </div>
    );
  }
  const shown = selectedRun.value;
  if (liveOnly || !shown || shown.id === liveRun.value?.id) return null;
  const lowest = usedPart(shown).trials.reduce(
    (low, { voltage }) => Math.min(low, voltage ?? low),
    Number.MAX_VALUE,
  );
  if (lowest >= COURSE.rechargeVolts) return null;
  return (
    <div class="banner error" role="alert">
      <p>
        <b>
          Battery low in {runLabel(shown.run)}: {lowest.toFixed(2)} V.
        </b>{' '}
        Trials under {COURSE.rechargeVolts} V are flagged.
      </p>
    </div>
  );
}

export function UnheededBanner(): JSX.Element | null {
  if (motorState.value !== 'unheeded') return null;
  return (
    <div class="banner alarm" role="alert">
      <p>
        <b>The motors have not stopped.</b> Rows keep coming: the course's sketch reads s only between trials.
        To stop now, {status.value.canReset && 'reset the board or '}switch the robot off.
      </p>
      {status.value.canReset && (
        <button type="button" onClick={() => request('resetBoard')}>
          Reset board
        </button>
      )}
    </div>
  );
}

function CaptureBanners(): JSX.Element {
  const { heldLog, hint } = status.value;
  return (
    <>
      {heldLog && (
        <div class="banner alarm" role="alert">
          <p>
            <b>{heldLog.reason}</b> {formatBytes(heldLog.heldBytes)} wait in memory.
            {heldLog.lostBytes > 0 &&
              ` Memory is full, and ${formatBytes(heldLog.lostBytes)} have been lost.`}
          </p>
          <button type="button" onClick={() => request('rescueLog', 'retry')}>
            Try again
          </button>
          <button type="button" onClick={() => request('rescueLog', 'elsewhere')}>
            Save elsewhere…
          </button>
        </div>
      )}
      {hint && (
        <div class="banner" role="status">
          <p>{hint}</p>
        </div>
      )}
    </>
  );
}

export function Notices({ list }: { list: Notice[] }): JSX.Element {
  return (
    <>
      {list.map((notice) => (
        <div
          key={notice.text}
          class={`banner ${notice.kind}`}
          role={notice.kind === 'error' ? 'alert' : 'status'}
        >
          <p>{notice.text}</p>
          <button type="button" class="quiet" onClick={() => dismiss(notice)}>
            Dismiss
          </button>
        </div>
      ))}
    </>
  );
}

export function Banners(): JSX.Element {
  return (
    <section aria-label="Messages">
      <UnheededBanner />
      <BatteryBanner />
      <CaptureBanners />
      <Notices list={notices.value} />
    </section>
  );
}
