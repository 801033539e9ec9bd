// Compares paths that have different wave functions at their ends.
import { test } from "uvu";
import { runAll } from "../../helpers/sampling.js";
import { assertAgrees } from "../../helpers/statistics.js";

// A bridge that left the end's spring out of its delayed acceptance would put the shadows' energy 0.03 K higher.
test("shadows and a Jastrow function at the ends give 16 atoms the same energy", async () => {
  const path = { method: "pigs", atoms: 16 };
  const [shadows, jastrow] = await runAll([
    { ...path, wavefunction: "swf", sweeps: 1.2e6 },
    { ...path, wavefunction: "jastrow", sweeps: 3e5 },
  ]);
  assertAgrees(shadows.energy, jastrow.energy, 0.006);
});

test.run();
