// Checks comparisons on real threads and clocks, and the folder that they write.
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { nodePlatform } from "../../src/cluster/platform.js";
import { readStudy } from "../../src/io/formats/study-file.js";
import { withPool } from "../../src/run/pool.js";
import { createComparedRuns } from "../../src/studies/compared-techniques.js";
import { cpuSecondsOf, createIndependentRuns, shareTime } from "../../src/studies/time-sharing.js";
import { assertCommandRefused, commandJson, scratch } from "../helpers/cli.js";

test("each run gets its share of the CPU time, however slow its sweeps", async () => {
  const runs = createIndependentRuns([{ technique: "naive" }, { technique: "gaussian-determinant" }], 1, 1);
  await withPool(nodePlatform, 1, (pool) => shareTime(runs, pool, { cpuSeconds: 1.6, weights: [1, 3] }));
  const [first, second] = runs.map(cpuSecondsOf);
  assert.ok(first >= 0.35 && second >= 1.05 && second > 1.5 * first, `${first} and ${second}`);
});

test("after the first round every run has samples, and a signal ends it there", async () => {
  const runs = createComparedRuns({ threads: 1 }, "grouping", 1);
  const stop = new AbortController();
  let rounds = 0;
  const onRound = () => stop.abort(rounds++);
  await withPool(nodePlatform, 1, (pool) => shareTime(runs, pool, { signal: stop.signal, onRound }));
  assert.is(rounds, 1);
  assert.ok(runs.every(({ walkers }) => walkers[0].series.samples > 0));
});

const COMPARE = "compare --C 1.2 --seed 3 --walkers 4 --observables gr --group-size 4";

test("each row is the run of its config, and the printed arguments repeat the comparison", async () => {
  const document = await commandJson(`${COMPARE} --sweeps 2000 --technique grouping --technique jsd-guide+grouping`);
  const { results } = document;
  const file = join(scratch(), "row.json");
  writeFileSync(file, JSON.stringify(results[2].config));
  const alone = await commandJson(["run", file]);
  assert.ok(alone.gr);
  assert.equal([alone.energy, alone.gr], [results[2].energy, results[2].gr]);
  assert.equal(
    (await commandJson(document.arguments)).results.map(({ energy }) => energy),
    results.map(({ energy }) => energy),
  );
});

test("a gain is the ratio of the printed efficiencies, and the folder holds what was printed", async () => {
  const folder = join(scratch(), "study");
  const document = await commandJson(`${COMPARE} --sweeps 8e4 --technique grouping --out ${folder}`);
  const [naive, grouping] = document.results;
  assert.equal(
    document.gains.map(({ technique, mean }) => [technique, mean]),
    [["grouping", grouping.efficiency / naive.efficiency]],
  );
  assert.equal(readStudy(folder), { formatVersion: 1, kind: "compare", ...document });
  assert.equal(readdirSync(folder).sort(), ["comparison.csv", "efficiency.svg", "energy.svg", "gr.svg", "study.json"]);
  await assertCommandRefused(`compare --out ${folder}`, /not empty/);
});

test.run();
