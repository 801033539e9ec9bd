// Provides the run and the checks that the tests of `export` share.
import { join } from "node:path";
import * as assert from "uvu/assert";
import { commandJson, scratch } from "../../helpers/cli.js";

/** The blocks of this run are so short that some have no weight, or a negative one. */
export const SIGNED_RUN = { technique: "naive", C: 0.8, observables: "gr,sk", seed: 2, walkers: 3 };

/** Exports a folder to a new file with the given name, and returns that file's path. */
export async function exported(folder: string, name: string, ...flags: string[]) {
  const path = join(scratch(), name);
  assert.is((await commandJson(["export", folder, "--to", path, ...flags])).file, path);
  return path;
}

export const assertWithin = (actual: number, expected: number, tolerance = 1e-10) =>
  assert.ok(Math.abs(actual - expected) <= tolerance, `${actual} is not ${expected}`);
