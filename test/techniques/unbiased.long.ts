import { test } from "uvu";
import { FSWF_14, SOUND_TECHNIQUES } from "../helpers/references.js";
import { runAll } from "../helpers/sampling.js";
import { assertAgrees } from "../helpers/statistics.js";

const SWEEPS = 1e5;

test("the techniques give the 14-atom FSWF", async () => {
  // Without the sign the energy is 1 K lower. Two need millions of sweeps to see that, which the part `techniques` has.
  const techniques = SOUND_TECHNIQUES.filter((technique) => !/rs-domain|grouping,jsd-guide/.test(technique));
  // Groups move the atoms less often, and the guide alone has a smaller sign.
  const sweepsFor = (technique: string) => (/grouping|jsd-guide/.test(technique) ? 3 * SWEEPS : SWEEPS);
  const results = await runAll(techniques.map((technique) => ({ technique, sweeps: sweepsFor(technique) })));
  for (const { config, energy, potential } of results) {
    const ceiling = config.technique === "auto" ? 0.18 : /r-domain|grouping/.test(config.technique) ? 0.6 : 0.5;
    assertAgrees(energy, FSWF_14.energy, ceiling, config.technique);
    assertAgrees(potential, FSWF_14.potential, ceiling, config.technique);
  }
});

test.run();
