// Checks that a scan goes on after a kill or a signal.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { assertCommandRefused, commandJson, scratch, startCli } from "../../helpers/cli.js";
import { until } from "../../helpers/folders.js";

const withoutTimes = ({ results }) => results.map(({ config, energy, gr }) => ({ b: config.b, energy, gr }));

test("a scan that is killed goes on to the same digits, and each point is a plain run", async () => {
  const out = join(scratch(), "scan");
  const command = "scan --wavefunction jsd --vary b=2.8,2.9,3 --observables gr --sweeps 1e4 --walkers 4";
  const { child, done } = startCli(`${command} --out ${out}`);
  await until(() => existsSync(join(out, "b-2.9")));
  child.kill("SIGKILL");
  await done;
  assert.not.ok(existsSync(join(out, "scan.csv")));
  const first = readFileSync(join(out, "b-2.8", "result.json"), "utf8");

  const resumed = await commandJson(`${command} --out ${out}`);
  assert.is(resumed.results[0].cpuSeconds, JSON.parse(first).cpuSeconds, "a finished point is not run again");
  assert.equal(
    withoutTimes(resumed),
    withoutTimes(await commandJson(`${command} --seed ${resumed.settings.seed} --threads 8`)),
  );
  const { seed } = resumed.results[2].config;
  assert.equal(
    (await commandJson(`run --wavefunction jsd --b 3 --sweeps 1e4 --walkers 4 --seed ${seed}`)).energy,
    resumed.results[2].energy,
  );
  assert.is(new Set(resumed.results.map(({ config }) => config.seed)).size, 3);

  assert.equal(readdirSync(out), ["b-2.8", "b-2.9", "b-3", "energy.svg", "gr.svg", "scan.csv", "study.json"]);
  const rows = readFileSync(join(out, "scan.csv"), "utf8").trim().split("\n").slice(1);
  assert.equal(
    rows.map((row) => row.split(",").slice(0, 3).map(Number)),
    resumed.results.map(({ config, energy }) => [config.b, energy.mean, energy.error]),
  );
  await assertCommandRefused(`${command} --atoms 38 --out ${out}`, /another --atoms/);
  await assertCommandRefused(`${command.replace("2.8,", "")} --out ${out}`, /another --vary/);
});

test("a scan that is stopped in a search keeps that, and a larger total lengthens its runs", async () => {
  const out = join(scratch(), "scan");
  const command = `scan --wavefunction jsd --b 2.3 --vary density=0.016 --optimize --seed 1 --walkers 4 --out ${out}`;
  const { child, done } = startCli(`${command} --sweeps 3e5`);
  const stored = () => JSON.parse(readFileSync(join(out, "study.json"), "utf8")).searches["0.016"];
  await until(() => existsSync(join(out, "study.json")) && stored()?.parameters.b > 2.8);
  child.kill("SIGTERM");
  assert.is((await done).status, 143);
  assert.ok(stored().done < 1);
  // One iteration from b = 2.3 would not get this far.
  const [short] = (await commandJson(`${command} --sweeps 800`)).results;
  const [long] = (await commandJson(`${command} --sweeps 5000`)).results;
  assert.ok(short.config.b > 2.75, String(short.config.b));
  assert.equal([long.config.b, long.sweeps], [short.config.b, 5000]);
});

test.run();
