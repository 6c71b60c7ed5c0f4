import type { Input, WebContents } from 'electron';
import type { Focus } from '../../shared/app/contract';
import { isStopKey } from '../../shared/app/stop-keys';
import { utf8 } from '../../shared/common/text';
import type { Capture } from '../capture/capture';

const MODIFIERS = /^(Shift|Control|Alt|AltGraph|Meta|CapsLock)$/;

/**
 * Sends plain keys to the board from this process, so that they do not wait while the page draws a
 * plot, and s gets out even if the page is hung. It does so only while it is sure that the terminal
 * has the focus: any click or other key ends that, until the page has dealt with it and says so.
 * That also keeps the keys in order. The keys that stop a sweep need no such certainty.
 */
export class DirectKeys {
  private sure = false;
  private focus: Focus = 'elsewhere';
  private doubtedAt = 0;

  constructor(
    page: WebContents,
    private readonly capture: Capture,
    onSent: () => void,
  ) {
    page.on('before-input-event', (event, input) => {
      if (input.type !== 'keyDown' || MODIFIERS.test(input.key)) return;
      const press = { key: input.key, modified: input.control || input.alt || input.meta };
      if (isStopKey(press, this.focus, capture.board.motors.state)) {
        event.preventDefault();
        return capture.board.stop();
      }
      if (!this.takes(input)) return this.doubt();
      event.preventDefault();
      capture.send(utf8(input.key));
      onSent();
    });
    page.on('input-event', (_event, { type }) => /^(mouseDown|touchStart)$/.test(type) && this.doubt());
    page.on('did-start-loading', () => this.doubt());
  }

  doubt(): void {
    [this.sure, this.doubtedAt] = [false, Date.now()];
  }

  /** The page's word on where the focus was at that time, with all earlier input dealt with. */
  reportFocus(focus: Focus, time: number): void {
    this.focus = focus;
    this.sure = focus === 'terminal' && time >= this.doubtedAt;
  }

  private takes({ key, control, alt, meta, isComposing }: Input): boolean {
    const { session, connection } = this.capture;
    const isPlain = /^[ -~]$/.test(key) && !(control || alt || meta || isComposing);
    return this.sure && isPlain && connection.link !== null && !session.lineEditing && !session.localEcho;
  }
}
