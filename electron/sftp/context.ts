import type { Remote } from './remote';
import type { TransferOptions } from './transfer';

/** What a command can reach. */
export interface Context {
  /** Throws if there is no connection. */
  readonly remote: Remote;
  open(host: string, port?: string): Promise<void>;
  close(): Promise<void>;
  /** Prints a line, with any control characters from the server made harmless. */
  print(text: string): void;
  sayFault(error: unknown): void;
  transfer: Omit<TransferOptions, 'recursive' | 'resume'>;
}

export interface Command {
  names: string[];
  usage: string;
  summary: string;
  /** The fewest words that it needs after its name. */
  needs?: number;
  run(context: Context, words: string[]): unknown;
}
