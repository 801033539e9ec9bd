// Tests that a run notices when its samples are too few for its error bar.
import { test } from "uvu";
import * as assert from "uvu/assert";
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

test.run();
