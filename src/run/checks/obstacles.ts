// Which settings keep particles from moving?
import { defaultOf } from "../../config/resolve.js";
import type { Config } from "../../config/schema.js";
import { meanSpacing } from "../../physics/box.js";
import { startsAsCrystal } from "../../physics/crystal.js";
import { diffusionOf, hasShadows, isFermionic } from "../../physics/helium.js";
import { wellOf } from "../../physics/potential-well.js";
import { potentialOf } from "../../physics/potentials.js";
import { totalOf } from "../../statistics/series.js";
import { formatNumber, formatPercent } from "../../support/format.js";
import { square } from "../../support/portable-math.js";
import type { Evidence } from "./evidence.js";

/** Steps crawl if a sweep's accepted ones add up to less than this, squared, over the squared spacing. Tuned ones reach 0.05. */
const CRAWL = 1e-3;

const STEPS = [
  { particles: "atoms", step: "atomStep", flag: "--atom-step", tried: "AtomMoves", accepted: "AtomAccepts" },
  {
    particles: "shadows",
    step: "shadowStep",
    flag: "--shadow-step",
    tried: "ShadowMoves",
    accepted: "ShadowAccepts",
  },
] as const;

/** A warning about steps that the user has chosen and that get nowhere: too short, or hardly ever accepted. */
export function crawlingSteps({ run: { config, tuning }, series }: Evidence): string | undefined {
  const spacing = meanSpacing(config);
  for (const { particles, step, flag, tried, accepted } of STEPS) {
    const length = tuning?.settings[step];
    const culprit = config[step] === undefined ? config.acceptance && "--acceptance" : flag;
    if (!length || !culprit) continue;
    const share = totalOf(series, accepted) / totalOf(series, tried);
    if (share * square(Math.min(length / spacing, 1)) < CRAWL)
      return `The ${particles} hardly move: their steps are ${formatNumber(length)} Å long, and ${formatPercent(share)} are accepted. Leave out ${culprit}, and the steps are tuned.`;
  }
  return undefined;
}

/** D over the well's depth and its squared position. Helium-4 has 0.064 and stays liquid, while para-hydrogen freezes with 0.03. */
const LEAST_QUANTUM_LIQUID = 0.04;

function isSolidAtZeroPressure(config: Config): boolean {
  const well = wellOf(potentialOf(config).value);
  return well !== undefined && diffusionOf(config) < LEAST_QUANTUM_LIQUID * well.depth * square(well.position);
}

/** The lattices in which such atoms freeze. */
export function latticesFor(config: Config): string {
  return config.dimensions === 2 ? "triangular" : isFermionic(config) ? "bcc" : "hcp or fcc";
}

/** What to do about each setting that packs the particles more tightly than the liquid's defaults do. */
export function remediesForJamming(config: Config): string[] {
  const ratio = (name: "b" | "c1" | "c2" | "density"): number =>
    (config[name] ?? defaultOf(name, config)) / defaultOf(name, config);
  const remedies: [boolean, string][] = [
    [ratio("c2") < 0.95, `raise --c2 towards ${defaultOf("c2", config)} for smaller cores`],
    [ratio("c1") > 1.5, `lower --c1 towards ${defaultOf("c1", config)}`],
    [ratio("b") > 1.1, `lower --b towards ${defaultOf("b", config)}`],
    [
      (ratio("density") > 1.15 || isSolidAtZeroPressure(config)) && !startsAsCrystal(config),
      `start a solid from its lattice, with --start ${latticesFor(config)}`,
    ],
  ];
  return remedies.flatMap(([applies, remedy]) => (applies ? remedy : []));
}

/** Whether atoms and shadows are tied so tightly that they can only creep. */
export function hasStiffSprings(config: Config): boolean {
  return hasShadows(config) && (config.C ?? 0) > 4 * defaultOf("C", config);
}
