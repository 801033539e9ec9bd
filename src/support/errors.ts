// The errors that a user is shown.

/** A failure that is not a bug. Its message names the cause and the remedy, and is all that a user sees. */
export class RunError extends Error {
  override name: string = "RunError";
}

/** Settings or files that cannot be used. `setting` is the one at fault, in camelCase, if there is one. */
export class InputError extends RunError {
  override name: string = "InputError";

  constructor(
    message: string,
    readonly setting?: string,
  ) {
    super(message);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
