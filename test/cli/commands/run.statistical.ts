// Tests the warnings and the numbers of runs that are short, tiny or at the ends of the settings' ranges.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { runCommand } from "../../helpers/cli.js";
import { runAll } from "../../helpers/sampling.js";

test("a run that is too short, or whose sign is lost, says so", async () => {
  const [short, lost] = await runAll([
    { wavefunction: "jsd", sweeps: 40 },
    { atoms: 54, technique: "naive", sweeps: 4000 },
  ]);
  assert.equal([short.reliable, lost.reliable, lost.diagnostics.signResolved], [false, false, false]);
  assert.match(short.warnings[0], /too few independent.*longer/);
  assert.match(lost.warnings[0], /not resolved from zero.*CPU time/);
});

test("a setting that has no effect says so, but a result's own config does not", async () => {
  const cases = [
    [{ wavefunction: "jastrow", acceptance: 0.3, atomStep: 0.5 }, /--acceptance has no effect, since --atom-step/],
    [{ wavefunction: "swf", acceptance: 0.3, atomStep: 1 }, /--acceptance has no effect on the atoms/],
    [{ wavefunction: "swf", acceptance: 0.3, shadowStep: 1 }, /--acceptance has no effect on the shadows/],
    [{ wavefunction: "jsd", b: 0, exponent: 6, potential: "none" }, /--exponent has no effect with --b 0/],
    [{ wavefunction: "swf", c1: 0, c2: 1 }, /--c2 has no effect with --c1 0/],
    [{ wavefunction: "swf", c1: 0.2, potential: "none" }, /--c1 has no effect with --potential none/],
    [{ technique: "jsd-guide", guidePower: 0, guideFloor: 2 }, /--guide-floor has no effect with --guide-power 0/],
    [{ technique: "naive,jsd-guide" }, /naive has no effect/],
  ] as const;
  const noEffectWarnings = ({ warnings }) => warnings.filter((warning) => warning.includes("no effect"));
  const results = await runAll(cases.map(([settings]) => ({ ...settings, atoms: 2, walkers: 1, sweeps: 400 })));
  results.forEach((result, index) => {
    assert.is(noEffectWarnings(result).length, 1);
    assert.match(noEffectWarnings(result)[0], cases[index][1]);
  });
  const tuned = await runAll(
    [{ wavefunction: "jastrow", acceptance: 0.3 }, { wavefunction: "swf" }, {}].map((settings) => ({
      ...settings,
      sweeps: 4000,
    })),
  );
  assert.equal([...tuned, ...(await runAll(tuned.map(({ config }) => config)))].flatMap(noEffectWarnings), []);
  assert.match(
    (await runCommand("run --wavefunction jsd --atoms 2 --sweeps 400 --walkers 1 --threads 2")).stderr,
    /--threads has no effect beyond 1/,
  );
  assert.match(
    (await runCommand("scan --wavefunction jsd --b 2.8 --vary b=2.9,3 --atoms 2 --sweeps 400 --threads 1")).stderr,
    /--b has no effect/,
  );
});

test("the smallest boxes and the ends of the ranges give numbers", async () => {
  const results = await runAll(
    [
      { wavefunction: "jastrow", atoms: 1 },
      { wavefunction: "swf", atoms: 2, density: 0.2, b: 1 },
      { wavefunction: "aswf", atoms: 1, polarized: true },
      { atoms: 2 },
      { atoms: 2, C: 0.01, technique: "gaussian-determinant" },
      { C: 100, technique: "gaussian-determinant" },
      { C: 0.01, density: 0.001 },
      { wavefunction: "jsd", b: 0 },
    ].map((settings) => ({ ...settings, sweeps: 2000 })),
  );
  for (const result of results) assert.not.match(JSON.stringify(result), "null");
});

test.run();
