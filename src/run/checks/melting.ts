// Is a run that was started as a crystal still one?
import type { Config } from "../../config/schema.js";
import { orderChains } from "../../model/estimators/structure-factor.js";
import { hasMelted } from "../../physics/crystal.js";
import { isResolved } from "../../statistics/curves.js";
import { portion } from "../../statistics/diagnostics.js";
import { ratioOf, totalWeight } from "../../statistics/ratio.js";
import { estimate } from "../../statistics/reblocking.js";
import { withColumn } from "../../statistics/series.js";
import { formatNumber } from "../../support/format.js";
import type { Evidence } from "./evidence.js";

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
