// Is a run that was started as a crystal still one, and can its phase be the ground state?
import type { Config } from "../../config/schema.js";
import { orderChains, orderOf } from "../../model/estimators/structure-factor.js";
import { hasMelted, startsAsCrystal } from "../../physics/crystal.js";
import { ISOTOPES } from "../../physics/helium.js";
import { isRealHelium } from "../../physics/known-energies.js";
import { isResolved } from "../../statistics/curves.js";
import { portion } from "../../statistics/diagnostics.js";
import { ratioOf, totalWeight } from "../../statistics/ratio.js";
import { estimate } from "../../statistics/reblocking.js";
import { withColumn } from "../../statistics/series.js";
import { formatEstimate, formatNumber } from "../../support/format.js";
import type { Evidence } from "./evidence.js";
import { latticesFor } from "./obstacles.js";

/** A walker counts as melted if its late order is a liquid's by this many standard errors. */
const SURELY = 2;

/** How many walkers have lost the crystal's order, and the order that is left in the worst of them. */
export interface Melting {
  walkers: number;
  order: number;
}

/** Finds the walkers that have melted, in the later half of their blocks. It gives nothing while the crystal holds. */
export function meltingOf({ run: { config }, series: all }: Pick<Evidence, "run" | "series">): Melting | undefined {
  const series = withColumn(all, "bragg");
  if (series.length === 0 || !isResolved(series, "bragg.weight")) return undefined;
  const chains = orderChains(series, config);
  const whole = ratioOf(chains);
  if (hasMelted(whole, config)) return { walkers: series.length, order: whole };
  const melted = portion(chains, 1 / 2, 1)
    .filter((chain) => totalWeight([chain]) > 0)
    .map((chain) => estimate([chain]))
    .filter(({ mean, error }) => error > 0 && hasMelted(mean + SURELY * error, config));
  if (melted.length === 0) return undefined;
  return { walkers: melted.length, order: Math.min(...melted.map(({ mean }) => mean)) };
}

function remedyForMelting(config: Config): string {
  const liquid = "or leave out --start for the liquid";
  if (config.nosanow !== undefined) return `Raise the --density, ${liquid}.`;
  return `Give --wavefunction jastrow --correlations optimized, which ties the atoms to their sites; or raise the --density; ${liquid}.`;
}

export function describeMelting({ run: { config }, series }: Evidence, { walkers, order }: Melting): string {
  const where = walkers < series.length ? ` in ${walkers} of ${series.length} walkers` : "";
  const left = formatNumber(Number(order.toPrecision(2)));
  return `The crystal has melted${where}: its order has fallen to ${left}, so the energy is not that of the crystal that was asked for. ${remedyForMelting(config)}`;
}

/**
 * The least order at which a crystal stands without being tied to its sites. Helium-4 has 0.25 or more where it melts.
 * In a plane the atoms stray farther, and so do helium-3's, whose liquid is raised by its Fermi energy.
 */
const SOFTEST = { bosons: 0.18, others: 0.11 };

/** Atoms that are tied to sites cannot exchange, and so keep a lattice even where free ones would melt. That is no ground state. */
export function checkStiffness({ run: { config }, series }: Evidence): string[] {
  if (config.method === "vmc" || config.nosanow === undefined) return [];
  const order = orderOf(series, config);
  const isHelium3 = config.isotope === "he3" && config.mass === undefined;
  const softest = config.dimensions === 2 || isHelium3 ? SOFTEST.others : SOFTEST.bosons;
  if (!order || order.mean + order.error >= softest) return [];
  return [
    `The crystal would melt if its atoms were not tied to their sites: its order is only ${formatEstimate(order)}. ${remedyForMelting(config)}`,
  ];
}

/** In Å⁻³, roughly: from here on, real helium is solid. */
const SOLID_FROM = { he3: 0.025, he4: 0.029 };

/** A liquid that is compressed past freezing can outlast any run. Its energy is then an upper bound, but never the exact one. */
export function checkSupercooling({ run: { config } }: Evidence): string[] {
  const isCompressed = isRealHelium(config) && config.density > SOLID_FROM[config.isotope];
  if (config.method === "vmc" || startsAsCrystal(config) || !isCompressed) return [];
  return [
    `At this density ${ISOTOPES[config.isotope].label} is solid, so this liquid is not its ground state. For that, give --start ${latticesFor(config)}.`,
  ];
}
