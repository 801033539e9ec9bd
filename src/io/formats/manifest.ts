// Reads and encodes a run folder's manifest, run.json, and encodes the copy of its result. A `Lock` writes them.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { withDefaults } from "../../config/resolve.js";
import type { Config } from "../../config/schema.js";
import type { Plan } from "../../methods/plan.js";
import type { Result } from "../../run/result/result.js";
import { withoutSchedule, type RunState } from "../../run/state.js";
import { InputError } from "../../support/errors.js";
import { VERSION } from "../../support/version.js";
import { readBytes } from "../files/file-errors.js";
import { columnNames } from "./columns.js";
import { holdsRun, holdsStudy, MANIFEST_FILE } from "./file-names.js";
import { checksumOf, FOLDER_FORMAT_VERSION, parseHeader } from "./integrity.js";
import { upgradePlan } from "./migrations.js";
import { restorePlan, storePlan, type StoredPlan } from "./plan.js";

/** Holds what all walkers of a run have in common. It is stored as run.json. */
export interface Manifest {
  /** This release of the program started the run. */
  programVersion: string;
  /**
   * The ID is a checksum of the plan and of all settings but the stopping rules and threads. Each walker's file repeats
   * it.
   */
  id: string;
  /** The run was started on this many processes. */
  ranks: number;
  config: Config;
  plan: Plan;
  /** Names the sums in the walkers' blocks. A folder keeps the columns that it was started with. */
  columns: string[];
}

interface StoredManifest extends Omit<Manifest, "plan"> {
  formatVersion: number;
  plan: StoredPlan;
}

/** Creates the manifest of a new run that is divided among `ranks` processes. */
export function createManifest(run: Pick<RunState, "config" | "plan">, ranks: number): Manifest {
  const { config, plan } = run;
  const id = checksumOf(JSON.stringify([withoutSchedule(config), storePlan(plan)]));
  return { programVersion: VERSION, id, ranks, config, plan, columns: columnNames(run) };
}

function toJsonFile(document: object): string {
  return `${JSON.stringify(document, undefined, 2)}\n`;
}

/** Returns the text of run.json. Its checksum covers the compact JSON of all other fields. */
export function encodeManifest(manifest: Manifest): string {
  const stored: StoredManifest = { formatVersion: FOLDER_FORMAT_VERSION, ...manifest, plan: storePlan(manifest.plan) };
  return toJsonFile({ ...stored, checksum: checksumOf(JSON.stringify(stored)) });
}

/** Returns the text of result.json. That file is for the user, and the program never reads it. */
export function encodeResult(result: Result): string {
  return toJsonFile(result);
}

function notARunFolder(folder: string): InputError {
  if (holdsStudy(folder)) {
    return new InputError(
      `${folder} holds a study, not one run. "report" shows it. It goes on when its command is repeated, and keeps any run folders inside.`,
    );
  }
  const problem = existsSync(folder) ? `is no run folder: it has no ${MANIFEST_FILE}` : "does not exist";
  return new InputError(`${folder} ${problem}. Name a folder that "run --out" has made.`);
}

/** Reads a folder's run.json, in any format. A setting that the file's release did not have takes its default. */
export function readManifest(folder: string): Manifest {
  if (!holdsRun(folder)) throw notARunFolder(folder);
  const path = join(folder, MANIFEST_FILE);
  const { checksum, ...fields } = parseHeader(path, readBytes(path).toString()) ?? {};
  if (checksum !== checksumOf(JSON.stringify(fields))) {
    throw new InputError(
      `${path} is damaged or has been edited: it does not match its checksum. Restore it from a copy. To change when a run stops, give "resume" the new total.`,
    );
  }
  const { formatVersion, config, plan, ...rest } = fields as unknown as StoredManifest;
  return { ...rest, config: withDefaults(config), plan: restorePlan(upgradePlan(plan, formatVersion)) };
}
