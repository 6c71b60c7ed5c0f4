/** A fault in what the user gave us. Its message names the cause and what to do. */
export class InputError extends Error {
  override name = 'InputError';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** A failure that trying again would only repeat, such as a wrong password. */
export class Refusal extends InputError {}
