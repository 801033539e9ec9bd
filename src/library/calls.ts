// Wraps the calls of the library's functions, in Node and in a browser: it rewords their errors and runs their studies.
import { SCHEMA } from "../config/schema.js";
import { wallClock } from "../run/engine.js";
import { ThreadFailure } from "../run/pool.js";
import { keyName } from "../settings/setting.js";
import type { Study } from "../studies/study.js";
import { InputError, RunError } from "../support/errors.js";
import { TABLE_SETTINGS } from "../table/options.js";
import { STUDY_KEYS } from "./requests.js";

/** A flag in a message is reworded only if it is one of these keys. Any other is another program's, such as Node's. */
const SETTING_KEYS = new Set([...Object.keys(SCHEMA), ...TABLE_SETTINGS, ...Object.values(STUDY_KEYS).flat()]);

/**
 * Matches a flag and captures its name. It also matches a whole command, up to its closing quote or the end of the
 * message, and captures nothing then: a command is there to be pasted, so it keeps its flags.
 */
const COMMAND_OR_FLAG = /shadow-vmc [a-z][^"]*|"[a-z]+ --[^"]*"|(?<=^|[\s("])--([a-zA-Z][a-zA-Z\d-]*)/g;

/** Rewords a message for a programmer, so that "--target-error" becomes "`targetError`". */
function replaceFlagsByKeys(message: string): string {
  return message.replace(COMMAND_OR_FLAG, (text, flag: string = "") =>
    SETTING_KEYS.has(keyName(flag)) ? `\`${keyName(flag)}\`` : text,
  );
}

/**
 * Does a library function's work, and makes its errors name the keys of settings instead of the command's flags. It
 * checks the signal first, so that a wrong one is refused before any folder is made.
 */
export async function libraryCall<T>(work: () => T | Promise<T>, signal?: AbortSignal): Promise<T> {
  if (signal && !("aborted" in Object(signal)))
    throw new InputError("`signal` must be an AbortSignal, such as an AbortController's `signal`.", "signal");
  try {
    return await work();
  } catch (error) {
    if (error instanceof RunError) {
      const original = error.message;
      error.message = replaceFlagsByKeys(original);
      error.stack = error.stack?.replace(original, () => error.message);
    }
    throw error;
  }
}

export interface StudyProgress {
  /** The study has run for this much wall time, in s. */
  elapsedSeconds: number;
  /** This line of text names the run or the iteration that is under way, and says how far it has got. */
  status: string;
}

export interface StudyOptions {
  /** Stops the study, which then returns what it has so far. */
  signal?: AbortSignal;
  /** Receives the study's progress a few times a second. */
  onProgress?: (progress: StudyProgress) => void;
}

/** Runs a study and saves its outcome. If a thread dies, the outcome so far is saved before the error is thrown. */
export async function performStudy<T>(study: Study<T>, { signal, onProgress }: StudyOptions): Promise<T> {
  const start = wallClock();
  const onStatus =
    onProgress && ((status: string): void => onProgress({ elapsedSeconds: wallClock() - start, status }));
  let outcome: T | undefined;
  try {
    outcome = await study.run({ signal, onStatus });
    return outcome;
  } catch (error) {
    if (error instanceof ThreadFailure) outcome = study.partialOutcome?.();
    throw error;
  } finally {
    if (outcome !== undefined) await study.save?.(outcome);
  }
}
