// Checks which papers a result cites.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { resolveConfig } from "../../../src/config/resolve.js";
import { referencesOf } from "../../../src/run/result/references.js";

function subjectsOf(settings) {
  const config = resolveConfig({ correlations: "simple", potential: "none", ...settings }, 1);
  return referencesOf(config).map(({ subject }) => subject);
}

test("a result cites the wave function and the method that it has used, and no other", () => {
  const path = ["path integral", "fourth-order action"];
  const shadows = "shadow wave function";
  assert.equal(subjectsOf({ method: "pigs", wavefunction: "jsd" }), ["Slater-Jastrow function", ...path]);
  assert.not.ok(subjectsOf({ method: "pigs", wavefunction: "aswf" }).includes(`fermionic ${shadows}`));
  assert.equal(subjectsOf({ wavefunction: "fswf" }), [shadows, `fermionic ${shadows}`]);
  assert.equal(subjectsOf({ method: "pigs", wavefunction: "swf", projectionTime: 0 }), [shadows]);
  const crystal = { wavefunction: "jastrow", atoms: 32, start: "fcc", nosanow: 0.5 };
  assert.equal(subjectsOf(crystal), ["Jastrow function", "lattice sites"]);
});

test.run();
