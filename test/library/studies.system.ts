// Tests the built library's studies from end to end, and compares them with the commands.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { compare, optimize, scan } from "../../dist/node/index.js";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { commandJson, scratch } from "../helpers/cli.js";
import { digitsOf } from "../helpers/commands.js";

const SMALL = { wavefunction: "swf", atoms: 8, sweeps: 1600, walkers: 2, threads: 1, seed: 1 };
const FLAGS = Object.entries(SMALL)
  .map(([name, value]) => `--${name} ${value}`)
  .join(" ");
const digitsOfStudy = ({ results }) => results.map(digitsOf);

test("each study gives what its command prints", async () => {
  const out = join(scratch(), "scan");
  const scanned = await scan({ ...SMALL, vary: { name: "b", values: [2.8, 2.9] }, out });
  const printed = await commandJson(`scan ${FLAGS} --vary b=2.8,2.9`);
  assert.equal([digitsOfStudy(scanned), Object.keys(scanned)], [digitsOfStudy(printed), Object.keys(printed)]);
  assert.ok(existsSync(join(out, "energy.svg")));

  const compared = await compare({ ...SMALL, technique: ["grouping", "auto"] });
  assert.equal(digitsOfStudy(compared), digitsOfStudy(await commandJson(`compare ${FLAGS} --technique grouping,auto`)));
  const { parameters } = await optimize({ ...SMALL, free: ["b", "C"] });
  assert.equal(parameters, (await commandJson(`optimize ${FLAGS} --free b,C`)).parameters);
});

test("a study reports its progress, and stops with what it has", async () => {
  const stop = new AbortController();
  const lines = [];
  const onProgress = ({ status }) => lines.push(status) && /^2\/3.*E =/.test(status) && stop.abort();
  const { results, warnings } = await scan(
    { wavefunction: "jsd", vary: "sweeps=2000,1e9,2e9" },
    { signal: stop.signal, onProgress },
  );
  assert.is(results.length, 2);
  assert.match(warnings.join(), "sweeps = 2000000000: The scan has not got this far.");
});

test.run();
