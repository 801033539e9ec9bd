// Checks that the techniques are unbiased, in runs that are too long for `npm test`.
import { test } from "uvu";
import { FSWF_14, SOUND_TECHNIQUES } from "../../../helpers/references.js";
import { runAll } from "../../../helpers/sampling.js";
import { assertAgrees } from "../../../helpers/statistics.js";

const SWEEPS = 1e5;

test("the techniques give the 14-atom FSWF", async () => {
  // Without the sign the energy is 1 K lower. Two techniques need millions of sweeps to show that, and are left to
  // `npm run validate -- techniques`.
  const techniques = SOUND_TECHNIQUES.filter((technique) => !/rs-domain|grouping,jsd-guide/.test(technique));
  // Groups move the atoms less often, and a guide without groups has a smaller sign, so both need more sweeps.
  const sweepsFor = (technique: string) => (/grouping|jsd-guide/.test(technique) ? 3 * SWEEPS : SWEEPS);
  const results = await runAll(techniques.map((technique) => ({ technique, sweeps: sweepsFor(technique) })));
  for (const { config, energy, potential } of results) {
    const ceiling = config.technique === "auto" ? 0.18 : /r-domain|grouping/.test(config.technique) ? 0.6 : 0.5;
    assertAgrees(energy, FSWF_14.energy, ceiling, config.technique);
    assertAgrees(potential, FSWF_14.potential, ceiling, config.technique);
  }
});

// The weights of duet and quartet grow as exp(C d²) with the distance d of atoms 0 and 1. Three atoms on soft springs
// in a small plane keep C d² under 8, so that a run can sample the weights' tails.
test("whole runs of duet and quartet give the free gas's energy, and the naive one of a liquid", async () => {
  const small = { atoms: 3, polarized: true, dimensions: 2, box: [2, 1], density: 0.02, C: 0.08, sweeps: 6e5 };
  const gas = (technique) => ({ ...small, potential: "none", b: 0, technique });
  const liquid = (technique) => ({ ...small, c1: 0.03, technique });
  const [naive, ...others] = await runAll([
    liquid("naive"),
    gas("duet"),
    liquid("duet"),
    gas("quartet"),
    liquid("quartet"),
  ]);
  // Two of three atoms have k = ±2π/L, with L² = 300 Å².
  const exact = ((16.0836 / 2) * (2 / 3) * (2 * Math.PI) ** 2) / 300;
  for (const { config, energy } of others) {
    if (config.b === 0) assertAgrees(energy, exact, 0.035, config.technique);
    else assertAgrees(energy, naive.energy, config.technique === "duet" ? 0.04 : 0.2, config.technique);
  }
});

test.run();
