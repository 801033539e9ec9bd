// Compares the two estimators of the condensate.
import { test } from "uvu";
import { runAll } from "../../helpers/sampling.js";
import { assertAgrees } from "../../helpers/statistics.js";

test("with optimised shadows, displacing an atom and cutting a short path open give the same condensate", async () => {
  const film = {
    wavefunction: "swf",
    correlations: "optimized",
    dimensions: 2,
    atoms: 6,
    density: 0.04,
    observables: "nk",
  };
  const [displaced, cut] = await runAll([
    { ...film, sweeps: 1e6 },
    { ...film, method: "pigs", projectionTime: 0.06, timeStep: 0.01, sweeps: 1e6 },
  ]);
  assertAgrees(displaced.condensate, cut.condensate, 0.012);
  assertAgrees(cut.nk.atoms, 6, 0.15);
  assertAgrees(cut.nk.kinetic, cut.kinetic, 0.6);
});

test.run();
