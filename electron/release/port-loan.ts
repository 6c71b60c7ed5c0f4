import type { Connection } from '../capture/connection';

/** Lends the port to any number of borrowers, and takes it back when the last has done. */
export class PortLoan {
  private borrowers = 0;
  /** False if the user had released the port, in which case it is theirs to resume. */
  private ours = false;
  private releasing: Promise<void> = Promise.resolve();

  constructor(private readonly connection: Connection) {}

  /** The port that is open, or will be again. Empty if there is none. */
  get port(): string {
    return this.connection.state === 'closed' ? '' : this.connection.label;
  }

  /** Resolves, once the port is shut, to the function that gives it back. */
  async borrow(): Promise<() => void> {
    this.borrowers++;
    const { state } = this.connection;
    if (state === 'open' || state === 'waiting') {
      this.ours = true;
      this.releasing = this.connection.release();
    }
    await this.releasing;
    return () => {
      if (--this.borrowers > 0 || !this.ours) return;
      this.ours = false;
      this.connection.resume();
    };
  }
}
