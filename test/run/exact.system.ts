// Checks that a path's tuned wave function and length are the same for every seed, thread and run folder.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { mergeFolders } from "../../src/io/folders/merge.js";
import { digitsOf, newFolder, runnerFor } from "../helpers/folders.js";

const runWith = runnerFor(test);
const run = (settings, folder?: string) => runWith({ isotope: "he4", seed: 1, walkers: 2, ...settings }, folder);

test("every seed gets the same wave function and path, which the result's config repeats without optimising", async () => {
  const settings = { mass: 1, density: 0.01, atoms: 6, method: "pigs", observables: "fkt", walkers: 1, sweeps: 150 };
  const folders = [newFolder(), newFolder()];
  const [first, second] = await Promise.all(
    folders.map((folder, index) => run({ ...settings, seed: index + 1 }, folder)),
  );
  assert.equal({ ...second.config, seed: 1 }, first.config);
  assert.not.ok("refine" in first.config);
  assert.equal(digitsOf(await run(first.config)), digitsOf(first));
  assert.equal(mergeFolders(folders).config.pair, first.config.pair);
  const resumed = await run({ ...settings, sweeps: 250 }, folders[0]);
  assert.equal(digitsOf(resumed), digitsOf(await run({ ...settings, sweeps: 250 })));
});

test.run();
