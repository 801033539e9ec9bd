// Checks reproductions against the clock, after a signal or a kill, and on ranks.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ITEMS } from "../../../src/studies/paper/index.js";
import { commandJson, runCommand, scratch, startCli } from "../../helpers/cli.js";
import { until } from "../../helpers/folders.js";

test("every item writes its table and plot, however short its time", async () => {
  const folder = scratch();
  const { status, stdout, stderr } = await runCommand(`reproduce all --seconds 0.4 --out ${folder}`);
  assert.is(status, 0, stderr);
  assert.is(stdout.match(/^Scaled down: /gm).length, ITEMS.length);
  assert.match(stdout, /No conclusion is drawn/);
  const read = (file) => readFileSync(join(folder, file), "utf8");
  for (const { name } of ITEMS) {
    assert.not.match(stdout + read(`${name}.csv`) + read(`${name}.svg`), /NaN|Infinity/);
    const header = read(`${name}.csv`).split("\n")[0].split(",");
    assert.equal([...new Set(header.filter((column) => /^[A-Za-z]\w*$/.test(column)))], header);
  }
});

test("--full first says how long it takes, and an interrupt prints what there is", async () => {
  const { child, output, done } = startCli(`reproduce table-1 --full --threads 1 --json --out ${scratch()}`);
  child.stderr.on("data", () => {
    if (!child.killed && /takes about .* (h|days) on one idle core/.test(output.stderr)) child.kill("SIGINT");
  });
  const { status, stdout } = await done;
  assert.is(status, 130);
  const { full, results, warnings } = JSON.parse(stdout);
  assert.equal([full, results[0].config.atoms], [true, 66]);
  assert.match(warnings[0], /Stopped before its end/);
});

test("--full goes on after a kill, also over ranks, to the total of CPU time", async () => {
  const folder = scratch();
  const command = `reproduce permutation-moves --full --threads 1 --out ${folder}`;
  const first = join(folder, "permutation-moves-runs/run-1");
  const { child, done } = startCli(command);
  await until(() => existsSync(join(first, "walker-0007.bin")));
  child.kill("SIGKILL");
  await done;
  const before = await commandJson(["analyze", first]);
  const ranks = ["0", "1"].map((rank) =>
    startCli(`${command} --cpu-seconds 2 --json`, {
      env: { ...process.env, SHADOW_VMC_RANK: rank, SHADOW_VMC_RANKS: "2" },
    }),
  );
  const [rankZero, rankOne] = await Promise.all(ranks.map((rank) => rank.done));
  assert.equal([rankZero.status, rankOne.status, rankOne.stdout], [0, 0, ""], rankZero.stderr + rankOne.stderr);
  assert.match(rankZero.stderr, "on 2 idle cores");
  const { seed, results } = JSON.parse(rankZero.stdout);
  assert.is(seed, before.config.seed);
  assert.ok(results[0].sweeps > before.sweeps);
  assert.is((await commandJson(["analyze", first])).sweeps, results[0].sweeps);
  assert.equal((await commandJson(`${command} --cpu-seconds 0.5`)).results[0].energy, results[0].energy);
  assert.is((await commandJson(`${command} --seed 1 --cpu-seconds 0.1`)).seed, 1);
  assert.is((await commandJson(["analyze", first])).sweeps, results[0].sweeps);
});

test.run();
