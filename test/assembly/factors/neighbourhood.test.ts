// Checks that the search for neighbours misses no partner, by comparing it with the pass over all pairs.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { setSteps } from "../../../src/methods/sampler.js";
import { buildKernel, startedKernel } from "../../helpers/kernels.js";
import { assertClose } from "../../helpers/statistics.js";

/** The shadows' pair factor and the triplet factor are so short that both use the search. */
const SHORT_RANGED = { wavefunction: "swf", shadowRange: 4.2, triplet: [0.6, 0.5, 0.4, 0.3, 0.3] };

function countSearchingFactors({ layers: [atoms, shadows] }): number {
  return [atoms.factors.at(-1), shadows.factors[0]].filter(({ reach }) => reach).length;
}

for (const system of [
  { atoms: 201 },
  { atoms: 256, box: [1, 1.2, 2.5] },
  { atoms: 70, dimensions: 2 },
  { atoms: 130, density: 0.002 },
]) {
  test(`${JSON.stringify(system)}: the search gives the same density, moves and energy as all pairs do`, () => {
    const settings = { ...SHORT_RANGED, ...system };
    const searching = startedKernel(settings);
    // A kernel that takes derivatives by the parameters never searches.
    const exhaustive = buildKernel(settings, { plan: { derivatives: true } });
    assert.is(countSearchingFactors(searching), 2);
    assert.is(countSearchingFactors(exhaustive), 0);

    setSteps(searching, 2, 1.3);
    searching.operations.sweep(100);
    searching.operations.recompute();
    searching.operations.sweep(30);
    setSteps(exhaustive, 2, 1.3);
    exhaustive.restore(searching.snapshot());
    exhaustive.operations.recompute();
    assertClose(searching.operations.logDensity(), exhaustive.operations.logDensity(), 0.005, "after its updates");

    for (const { operations } of [searching, exhaustive]) {
      operations.sweep(1);
      operations.measure(0, 1);
    }
    assert.ok(String(searching.snapshot().positions) === String(exhaustive.snapshot().positions), "the same moves");
    assertClose(searching.sum("Energy"), exhaustive.sum("Energy"), 1e-4);
  });
}

test.run();
