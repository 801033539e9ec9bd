// Tests the built library in Node.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { analyze, compare, InputError, optimize, resume, run, scan } from "../../dist/node/index.js";
import { ROOT, scratch } from "../helpers/cli.js";
import { digitsOf } from "../helpers/commands.js";

const SMALL = { wavefunction: "swf", atoms: 8, sweeps: 1600, walkers: 2, threads: 1, seed: 1 };

/** Expects a call to be rejected with an `InputError`, and returns that error. */
async function refusal(call) {
  const error = await call.then(
    () => assert.unreachable("It was accepted."),
    (thrown) => thrown,
  );
  assert.instance(error, InputError);
  return error;
}

test("a resumed run has the digits of a whole one, and folders merge", async () => {
  const [first, second] = ["a", "b"].map((name) => join(scratch(), name));
  await run({ ...SMALL, sweeps: 400, out: first });
  const whole = digitsOf(await run(SMALL));
  assert.equal(digitsOf(await resume({ out: first, sweeps: 1600 })), whole);
  assert.equal(digitsOf(await resume(first)), whole);
  assert.match((await resume({ out: first, sweeps: 800 })).warnings.at(-1), "already got that far");
  assert.match((await refusal(resume({ out: first, atoms: 9 }))).message, "keeps its `atoms`");
  assert.match((await refusal(resume({ folder: first }))).message, "folder");
  await run({ ...SMALL, seed: 2, out: second });
  assert.is((await analyze({ folders: [first, second] })).sweeps, 3200);
  assert.match((await refusal(analyze({ folders: first, discard: 3 }))).message, "no setting `discard`");
  assert.match((await refusal(analyze({ folders: [] }))).message, "is empty");
});

test("a controller in place of its signal is refused before a folder is made", async () => {
  const out = join(scratch(), "run");
  assert.is((await refusal(run({ ...SMALL, out }, { signal: new AbortController() }))).setting, "signal");
  assert.not(existsSync(out));
});

test("a table is the same as text and as columns", async () => {
  const columns = { "E (K)": [9, 1, 2, 3, 6], w: Float64Array.of(1, 1, 1, 1, 3) };
  const text = "E (K),w\r\n9,1\r\n1,1\r\n2,1\r\n3,1\r\n6,3\r\n";
  assert.equal(await analyze(columns), await analyze(text));
  const weighted = await analyze({ columns, weight: "w", discard: 1 });
  assert.is(weighted.columns["E (K)"].mean, 4);
  assert.equal(await analyze({ text, weight: 2, discard: 1 }), weighted);
  assert.match((await refusal(analyze({ a: [1, 2], b: [1] }))).message, "of one length");
  assert.match((await refusal(analyze({ text, wieght: "w" }))).message, "no setting wieght");
  assert.match((await refusal(analyze({ 0.5: [1, 2] }))).message, 'such as "x0.5"');
  assert.match((await refusal(analyze({ a: [] }))).message, "has no values");
  for (const wrong of [undefined, 3, {}, { a: ["1"] }]) await refusal(analyze(wrong));
});

test("errors name keys, and leave a command to paste as it is", async () => {
  const { message, setting, stack } = await refusal(run({ targetError: -1 }));
  assert.equal([message.split(" ")[0], setting], ["`targetError`", "targetError"]);
  assert.not.match(stack, "--target-error");
  assert.match((await refusal(resume("nowhere"))).message, '"run --out"');
  assert.match((await refusal(run({ colour: 1 }))).message, '"shadow-vmc run --help"');
  for (const call of [
    () => scan({}),
    () => optimize({ signCost: -1 }),
    () => compare({ cpuSeconds: 0 }),
    () => run({ atoms: 16 }),
  ])
    assert.not.match((await refusal(call())).message, "--");
});

test("helium-4 under a function for fermions is told that it is a boson", async () => {
  assert.match(
    (await run({ isotope: "he4", wavefunction: "fswf", sweeps: 100, walkers: 1, technique: "naive" })).warnings.join(),
    "atoms are bosons",
  );
  assert.match(
    (await refusal(run({ isotope: "he4", wavefunction: "fswf", atoms: 32 }))).message,
    /^Helium-4 atoms are bosons.*`wavefunction` swf/,
  );
});

test("a result names its papers, and CITATION.cff has the release", async () => {
  const subjects = async (settings) =>
    (await run({ ...settings, sweeps: 10, walkers: 1, threads: 1 })).references.map(({ subject }) => subject);
  assert.equal(await subjects({ wavefunction: "jsd", potential: "none" }), ["Slater-Jastrow function"]);
  assert.equal(
    await subjects({ wavefunction: "jastrow", atoms: 8, method: "pigs", timeStep: 0.005, projectionTime: 0.02 }),
    ["Jastrow function", "triplets", "path integral", "fourth-order action", "potential"],
  );
  const { version, references } = await run({ ...SMALL, potential: "hfd-b" });
  assert.match(references.at(-1).citation, "Mol. Phys. 61, 1487");
  assert.match(readFileSync(join(ROOT, "CITATION.cff"), "utf8"), `\nversion: ${version}\n`);
});

test.run();
