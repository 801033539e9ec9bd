// Defines the errors that are shown to a user as a plain message, without a stack trace.

/** A failure that is not a bug. The user sees only its message, which must name the cause and the remedy. */
export class RunError extends Error {
  override name: string = "RunError";
}

/** A refusal of settings or files that cannot be used. */
export class InputError extends RunError {
  override name: string = "InputError";

  constructor(
    message: string,
    /** The camelCase name of the setting that is at fault, if there is one. */
    readonly setting?: string,
  ) {
    super(message);
  }
}

/** Returns the message of anything that was thrown, whether or not it is an Error. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
