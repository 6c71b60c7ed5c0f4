import { messageOf, Refusal } from '../../shared/common/errors';
import type { Ask, LinkState } from '../../shared/link/capture-status';
import type { Session } from '../../shared/link/session';
import type { Link } from '../links/link';
import { openLink } from '../links/open-link';

export interface ConnectionHost {
  session(): Session;
  onData(bytes: Uint8Array): void;
  onState(state: LinkState): void;
  /** The last chance to write to a link that is being closed on purpose. */
  beforeLeaving(): Promise<void>;
  report(level: 'info' | 'error', text: string): void;
  ask: Ask;
}

const RETRY_MS = 200;
/** After this many tries the reason is shown, and tries come more slowly. */
const QUICK_TRIES = 25;
const SLOW_RETRY_MS = 1000;

/**
 * A link's life:
 *
 *     closed -connect-> connecting -> open -release-> released -resume-> waiting
 *                                     open -lost-> waiting -found-> open
 *     any -disconnect-> closed
 */
export class Connection {
  state: LinkState = 'closed';
  /** True once a link has been lost with reconnection off. */
  lostForGood = false;
  /** The open link; else the last one, which knows how to find its board again. */
  private last: Link | null = null;
  /** Counts changes of state, so that work begun in an earlier one can tell that it is stale. */
  private epoch = 0;
  private retry: NodeJS.Timeout | undefined;
  private closing: Promise<void> | null = null;

  constructor(private readonly host: ConnectionHost) {}

  get link(): Link | null {
    return this.state === 'open' ? this.last : null;
  }

  get label(): string {
    return this.last?.label ?? '';
  }

  /** Throws if the link cannot be opened. */
  async connect(): Promise<void> {
    if (this.state !== 'closed') return;
    this.last = null;
    const epoch = this.enter('connecting');
    try {
      await this.open(epoch, {});
    } catch (error) {
      if (epoch === this.epoch) this.enter('closed');
      throw error;
    }
  }

  async disconnect(): Promise<void> {
    if (this.state !== 'closed') await this.leave('closed', 'Disconnected.');
  }

  async release(): Promise<void> {
    if (this.state === 'open' || this.state === 'waiting')
      await this.leave('released', `Released ${this.label}.`);
  }

  resume(): void {
    if (this.state === 'released') this.search(this.enter('waiting'), 0);
  }

  async toggleRelease(): Promise<void> {
    if (this.state === 'released') this.resume();
    else await this.release();
  }

  /** Closes and opens again with the session as it is now. Throws, and stays released, if that fails. */
  async reopen(): Promise<void> {
    await this.release();
    await this.open(this.epoch, (await this.last?.findAgain?.()) ?? {});
  }

  private enter(state: LinkState): number {
    clearTimeout(this.retry);
    this.state = state;
    this.host.onState(state);
    return ++this.epoch;
  }

  /** The state changes only once the link is shut, so that its last bytes still reach the log. */
  private async leave(state: LinkState, message: string): Promise<void> {
    const epoch = ++this.epoch;
    clearTimeout(this.retry);
    const { link } = this;
    if (link) this.closing ??= this.host.beforeLeaving().finally(() => link.close());
    await this.closing;
    if (epoch !== this.epoch) return;
    this.host.report('info', message);
    this.enter(state);
  }

  private async open(epoch: number, found: Partial<Session>): Promise<void> {
    const { host } = this;
    let link: Link | undefined;
    let endedEarly: [string, boolean] | undefined;
    const opening = openLink(
      { ...host.session(), ...found },
      {
        onData: (bytes) => host.onData(bytes),
        onEnd: (reason, lost) => {
          if (!link) endedEarly = [reason, lost];
          else if (link === this.link) this.onEnd(reason, lost);
        },
        onWarning: (text) => host.report('error', text),
        ask: host.ask,
      },
    );
    link = await opening;
    if (epoch !== this.epoch) return link.close();
    [this.last, this.closing] = [link, null];
    host.report('info', `Connected to ${link.label}.`);
    this.enter('open');
    if (endedEarly) this.onEnd(...endedEarly);
  }

  private onEnd(reason: string, lost: boolean): void {
    const again = lost && this.host.session().reconnect;
    this.lostForGood = lost && !again;
    this.host.report(
      this.lostForGood ? 'error' : 'info',
      again ? `${reason} Waiting for it to come back.` : reason,
    );
    const epoch = this.enter(again ? 'waiting' : 'closed');
    if (again) this.search(epoch, 1);
  }

  private search(epoch: number, tries: number): void {
    const attempt = async (): Promise<void> => {
      const found = this.last?.findAgain ? await this.last.findAgain() : {};
      if (!found) throw new Error(`${this.label} is not plugged in.`);
      if (epoch === this.epoch) await this.open(epoch, found);
    };
    const onFailure = (error: unknown): void => {
      if (epoch !== this.epoch) return;
      if (error instanceof Refusal) {
        this.lostForGood = true;
        this.host.report('error', error.message);
        this.enter('closed');
        return;
      }
      if (tries === QUICK_TRIES) this.host.report('error', `Still trying to reconnect. ${messageOf(error)}`);
      this.search(epoch, tries + 1);
    };
    // A server could take quick tries for an attack.
    const quick = tries <= (this.last?.findAgain ? QUICK_TRIES : 1);
    const delayMs = tries === 0 ? 0 : quick ? RETRY_MS : SLOW_RETRY_MS;
    this.retry = setTimeout(() => attempt().catch(onFailure), delayMs);
  }
}
