// Checks that the variance of the local energy leaves out the shadows' noise.
import { test } from "uvu";
import { sampledResult } from "../../helpers/runs.js";
import { assertAgrees } from "../../helpers/statistics.js";

test("an eigenstate has no variance, however noisy its shadows are", () => {
  const free = { walkers: 2, b: 0, c1: 0, potential: "none", C: 1.5, sweeps: 1e5 };
  for (const [settings, ceiling] of [
    [{ wavefunction: "swf" }, 20],
    [{ wavefunction: "fswf", atoms: 7, polarized: true }, 40],
  ])
    assertAgrees(sampledResult({ ...free, ...settings }).variance, 0, ceiling, settings.wavefunction);
});

test.run();
