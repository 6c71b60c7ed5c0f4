import type { JSX } from 'preact';
import { COURSE } from '../../shared/common/course';
import { formatBytes } from '../../shared/common/text';
import { request } from '../bridge';
import { Banner } from '../controls/banner';
import { Button } from '../controls/buttons';
import { motorState, status } from '../state/app';
import { isBatteryLow, liveVolts } from '../state/board';
import { dismiss, type Notice, notices } from '../state/notices';
import { canStop, StopButton } from './motor-buttons';
import { RunBanners } from './run-banners';

function BatteryBanner({ volts }: { volts: number }): JSX.Element {
  return (
    <Banner kind="alarm" actions={<StopButton />}>
      <b>Battery low: {volts.toFixed(2)} V.</b>{' '}
      {volts < COURSE.collapseVolts
        ? 'It has collapsed or is switched off. Stop, then switch it on or recharge it.'
        : 'Stop and recharge it: running on ruins the battery.'}
    </Banner>
  );
}

function UnheededBanner(): JSX.Element {
  const { canReset } = status.value;
  return (
    <Banner
      kind="alarm"
      actions={canReset && <Button label="Reset board" onClick={() => request('resetBoard')} />}
    >
      <b>Rows keep coming after Stop.</b> The course's sketch reads s only between trials. To stop now,{' '}
      {canReset && 'reset the board or '}switch the robot off.
    </Banner>
  );
}

/** These also stand in every dialog, which shuts off the rest of the window. */
export function MotorBanners(): JSX.Element {
  const volts = liveVolts.value;
  return (
    <>
      {motorState.value === 'unheeded' && <UnheededBanner />}
      {volts !== null && isBatteryLow.value && (
        <BatteryBanner key={String(volts < COURSE.collapseVolts)} volts={volts} />
      )}
    </>
  );
}

function CaptureBanners(): JSX.Element {
  const { heldLog, hint } = status.value;
  const rescues = (
    <>
      <Button label="Try again" onClick={() => request('rescueLog', 'retry')} />
      <Button label="Save elsewhere…" onClick={() => request('rescueLog', 'elsewhere')} />
    </>
  );
  return (
    <>
      {heldLog && (
        <Banner key={String(heldLog.lostBytes > 0)} kind="alarm" actions={rescues}>
          <b>{heldLog.reason}</b> {formatBytes(heldLog.heldBytes)} wait in memory.
          {heldLog.lostBytes > 0 && ` Memory is full, and ${formatBytes(heldLog.lostBytes)} have been lost.`}
        </Banner>
      )}
      {hint && (
        <Banner key={hint} kind="offer">
          {hint}
        </Banner>
      )}
    </>
  );
}

function NoticeBanner({ notice }: { notice: Notice }): JSX.Element {
  const { kind, text, action } = notice;
  const actions = action ? (
    <Button label={action.label} onClick={action.run} />
  ) : (
    kind === 'alarm' && canStop.value && <StopButton />
  );
  return (
    <Banner kind={kind} actions={actions} onDismiss={() => dismiss(notice)}>
      {text}
    </Banner>
  );
}

export function Notices({ list }: { list: Notice[] }): JSX.Element {
  return (
    <>
      {list.map((notice) => (
        <NoticeBanner key={notice.text} notice={notice} />
      ))}
    </>
  );
}

export function Banners(): JSX.Element {
  return (
    <section aria-label="Messages">
      <MotorBanners />
      <CaptureBanners />
      <RunBanners />
      <Notices list={notices.value} />
    </section>
  );
}
