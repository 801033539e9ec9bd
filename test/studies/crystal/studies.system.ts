// Runs the studies of a vacancy and of melting as commands: into folders, through a kill, on ranks, and into reports.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { readRunPlan, readStudy } from "../../../src/io/formats/study-file.js";
import { createRun } from "../../../src/run/state.js";
import { formatEstimate } from "../../../src/support/format.js";
import { assertCommandRefused, commandJson, commandOutput, ROOT, scratch, startCli } from "../../helpers/cli.js";
import { killAfter, newFolder, until } from "../../helpers/folders.js";

const FIXED = "--wavefunction swf --start fcc --atoms 32 --seed 1 --walkers 2";
const VACANCY = `vacancy ${FIXED} --density 0.035 --sweeps 1e5`;
const MELTING = `melting ${FIXED} --sweeps 2e4`;

const asRank = (rank) => ({ env: { ...process.env, SHADOW_VMC_RANK: String(rank), SHADOW_VMC_RANKS: "2" } });

test("vacancy has the same digits alone, in the library, and in a folder that ranks share", async () => {
  const alone = await commandJson(VACANCY);
  assert.equal([alone.reliable, alone.withVacancies.config.atoms, alone.perfect.config.atoms], [true, 31, 32]);
  const library = await import(join(ROOT, "dist/node/index.js"));
  assert.equal((await library.vacancy(alone.settings)).formationEnergy, alone.formationEnergy);
  const folder = newFolder();
  const ranks = [0, 1].map((rank) => startCli(`${VACANCY} --threads 1 --json --out ${folder}`, asRank(rank)));
  await Promise.all(ranks.map(({ done }) => done));
  assert.equal(
    [JSON.parse(ranks[0].output.stdout).formationEnergy, ranks[1].output.stdout],
    [alone.formationEnergy, ""],
  );
  await assertCommandRefused(
    `${VACANCY} --vacancies 2 --out ${folder}`,
    /holds a study of a vacancy with another --vacancies/,
  );
  await assertCommandRefused(`${MELTING} --out ${folder}`, /is not empty/);
  const plan = join(folder, "plan.json");
  writeFileSync(plan, readFileSync(plan, "utf8").replace("0.035", "0.032"));
  await assertCommandRefused(`${VACANCY} --out ${folder}`, /plan.json is damaged or has been edited/);
});

test("melting goes on after kills in its survey and in its scans, and ends with the digits of an unbroken study", async () => {
  const folder = newFolder();
  const command = `${MELTING} --out ${folder}`;
  for (const file of ["survey-crystal-0.029", "runs/run-2"])
    await killAfter(startCli(command), () => until(() => existsSync(join(folder, file))));
  const unfinished = join(scratch(), "unfinished.html");
  await commandOutput(`report ${folder} --to ${unfinished}`);
  assert.match(readFileSync(unfinished, "utf8"), "Not reliable");
  const energiesOf = ({ liquid, crystal }) =>
    [liquid, crystal].map(({ results }) => results.map(({ energy }) => energy));
  const resumed = energiesOf(await commandJson(command));
  assert.equal(resumed.flat().length, 10);
  assert.equal(resumed, energiesOf(await commandJson(MELTING)));
  for (const file of ["melting.csv", "tangent.svg"]) assert.ok(existsSync(join(folder, file)), file);
});

test("a survey that has failed for want of sweeps goes on when it gets more", async () => {
  const folder = newFolder();
  const failed = await commandJson(`melting ${FIXED} --sweeps 2 --out ${folder}`);
  assert.equal(failed.liquid.results, []);
  assert.equal((await commandJson(`melting ${FIXED} --sweeps 4000 --out ${folder}`)).liquid.results.length, 5);
});

test("a study that has no time to plan says so, and gives no number", async () => {
  const { reliable, pressure, warnings } = await commandJson("melting --isotope he4 --seconds 0.3");
  assert.equal([reliable, pressure], [false, undefined]);
  assert.match(warnings[0], /ended before it had chosen its runs/);
});

for (const [sample, answer] of [
  ["vacancy-1", "formationEnergy"],
  ["melting-1", "pressure"],
]) {
  test(`the stored ${sample} has its report, and its plan still opens`, async () => {
    const folder = join(ROOT, "test/samples", sample);
    const file = join(scratch(), "report.html");
    await commandOutput(`report ${folder} --to ${file}`);
    assert.match(readFileSync(file, "utf8"), formatEstimate(readStudy(folder)[answer]));
    for (const { settings } of readRunPlan(folder).runs)
      assert.is(createRun(settings, 1).config.density, settings.density);
  });
}

test.run();
