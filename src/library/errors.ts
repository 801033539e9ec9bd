// Errors in a program's terms: they name keys where the command's name flags.
import { keyName, SCHEMA } from "../config/schema.js";
import { InputError, RunError } from "../support/errors.js";
import { TABLE_SETTINGS } from "../table/options.js";
import { STUDY_KEYS } from "./requests.js";

/** Any other flag is another program's, such as Node's. */
const KEYS = new Set([...Object.keys(SCHEMA), ...TABLE_SETTINGS, ...Object.values(STUDY_KEYS).flat()]);

/** A command to paste goes on to its closing quote or the message's end, and keeps its flags. */
const COMMAND_OR_FLAG = /shadow-vmc [a-z][^"]*|"[a-z]+ --[^"]*"|(?<=^|[\s("])--([a-zA-Z][a-zA-Z\d-]*)/g;

/** Does a library function's work. Its signal is checked first, before any folder is made. */
export async function namingKeys<T>(work: () => T | Promise<T>, signal?: AbortSignal): Promise<T> {
  if (signal && !("aborted" in Object(signal)))
    throw new InputError("`signal` must be an AbortSignal, such as an AbortController's `signal`.", "signal");
  try {
    return await work();
  } catch (error) {
    if (error instanceof RunError) {
      const { message } = error;
      error.message = message.replace(COMMAND_OR_FLAG, (text, flag: string = "") =>
        KEYS.has(keyName(flag)) ? `\`${keyName(flag)}\`` : text,
      );
      error.stack = error.stack?.replace(message, () => error.message);
    }
    throw error;
  }
}
