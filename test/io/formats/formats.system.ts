// Tests that the commands go on with the studies that earlier releases have stored.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { commandJson, commandOutput, ROOT, scratch } from "../../helpers/cli.js";
import { copyOf } from "../../helpers/folders.js";

const sample = (name: string) => join(ROOT, "test/samples", name);
const readJson = (...path: string[]) => JSON.parse(readFileSync(join(...path), "utf8"));

test("stored scans go on, and stored studies are reported", async () => {
  const common = "--wavefunction jastrow --atoms 16 --threads 1 --sweeps 2000";
  for (const [name, flags] of [
    ["scan-1-points", "--vary density=0.018:0.024:0.002"],
    ["scan-1-optimized", "--vary density=0.02,0.022 --optimize"],
  ]) {
    const { results } = await commandJson(`scan ${common} ${flags} --out ${copyOf(sample(name))}`);
    const before = readJson(sample(name), "study.json").results;
    assert.equal(
      results.map(({ sweeps, config }) => [sweeps, config.density]),
      before.map(({ config }) => [2000, config.density]),
    );
  }
  for (const name of ["scan-1-points", "optimize-1-aswf"]) {
    const path = join(scratch(), "report.html");
    await commandOutput(`report ${sample(name)} --to ${path}`);
    assert.not.match(readFileSync(path, "utf8"), /NaN|undefined/, name);
  }
});

test("a stored optimisation that was killed goes on", async () => {
  const before = readJson(sample("optimize-1-splines"), "study.json");
  const folder = copyOf(sample("optimize-1-splines"));
  const { iterations, best } = await commandJson(`optimize --wavefunction jsd --free all --sweeps 2e4 --out ${folder}`);
  assert.equal(iterations.slice(0, before.iterations.length), before.iterations);
  assert.ok(iterations.length > before.iterations.length && best.config.triplet);
});

test.run();
