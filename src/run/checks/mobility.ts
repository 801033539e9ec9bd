// Have the particles moved?
import { orderOf } from "../../model/estimators/structure-factor.js";
import { meanSpacing } from "../../physics/box.js";
import { hasMelted, startsAsCrystal } from "../../physics/crystal.js";
import { timeUnit } from "../../physics/helium.js";
import { totalOf } from "../../statistics/series.js";
import { mean, sum } from "../../support/arrays.js";
import { formatNumber } from "../../support/format.js";
import { seriesOf } from "../state.js";
import { RENEWED, travelOf, type Travel } from "../travel.js";
import type { Evidence } from "./evidence.js";
import { hasStiffSprings, latticesFor, remediesForJamming } from "./obstacles.js";

/** A walker that was mobile in its warm-up has frozen since if it has not got this far. So many count for the run. */
const CAGED = 0.2;
const TELLING_SHARE = 0.25;
/** A crystal's particles vibrate ten times as far, in squared spacings. Below this, one that never settles is frozen. */
const RIGID = 1e-3;
/** A liquid's error bar must rest on this many independent configurations. */
const FEWEST_RENEWALS = 16;
/** Production makes up for a warm-up that was given up once it is this many times as long. */
const OUTWEIGHED = 10;

export interface Mobility {
  /** The particles are jammed, and no longer run would free them. */
  jammed?: string;
  /** They are too slow for a run of this length. */
  slow?: string;
}

/** A crystal's atoms keep to their sites, so the identities judge it instead. */
function isCrystal({ run: { config }, series }: Evidence): boolean {
  const order = orderOf(series, config);
  return order !== undefined && !hasMelted(order.mean, config);
}

function describeStuck({ run: { config } }: Evidence, stuck: readonly Travel[], walkers: number): Mobility {
  const slowest = stuck.reduce((least, one) => (one.squaredDistance < least.squaredDistance ? one : least));
  const spacing = meanSpacing(config);
  const where = stuck.length < walkers ? ` in ${stuck.length} of ${walkers} walkers` : "";
  const distance = formatNumber(Number((spacing * Math.sqrt(slowest.squaredDistance)).toPrecision(2)));
  const finding = `in ${formatNumber(Math.round(slowest.sweeps))} sweeps they have moved ${distance} Å, where neighbours are ${spacing.toFixed(1)} Å apart`;
  const remedies = remediesForJamming(config);
  if (remedies.length > 0)
    return {
      jammed: `The ${slowest.particles} are frozen${where}: ${finding}. More sweeps will not free them: ${remedies.join(", or ")}.`,
    };
  const remedy = hasStiffSprings(config) ? "Lower --C, whose springs hold them back, or run" : "Run";
  return { slow: `The ${slowest.particles} have hardly moved${where}: ${finding}. ${remedy} a hundred times longer.` };
}

export function checkMobility(evidence: Evidence): Mobility {
  const { run, series } = evidence;
  const { atoms } = run.config;
  const walkers = run.walkers.flatMap((walker) => {
    const travel = walker.series && travelOf(walker, run.config);
    return travel ? { ...travel, unsettled: walker.unsettled } : [];
  });
  if (walkers.length === 0) return {};
  if (isCrystal(evidence)) {
    const rigid = walkers.filter(({ squaredDistance, unsettled }) => unsettled && squaredDistance < RIGID);
    return rigid.length > 0 ? describeStuck(evidence, rigid, walkers.length) : {};
  }
  const stuck = walkers.filter(({ squaredDistance, unsettled }) => squaredDistance < (unsettled ? RENEWED : CAGED));
  if (stuck.some(({ unsettled }) => unsettled) || stuck.length >= TELLING_SHARE * walkers.length)
    return describeStuck(evidence, stuck, walkers.length);

  const renewalSweeps = RENEWED / mean(walkers.map(({ squaredDistance, sweeps }) => squaredDistance / sweeps));
  const renewals = series.length + totalOf(series, "AtomMoves") / atoms / renewalSweeps;
  if (renewals >= FEWEST_RENEWALS) return {};
  return {
    slow: `The run has seen too few independent configurations, about ${Math.floor(renewals)}: the particles take ${formatNumber(Math.round(renewalSweeps))} sweeps to leave their neighbours. Run at least four times longer.`,
  };
}

/** Diffusion is judged once free atoms would have moved this far, in squared spacings. A liquid's atoms do nearly as well. */
const TELLING_DIFFUSION = 3;

/** The same for diffusion, whose configurations each carry on the path of an ancestor. */
export function checkDiffusingAtoms({ run: { config, walkers } }: Evidence): Mobility {
  if (startsAsCrystal(config)) return {};
  const freeRate = (2 * config.dimensions) / timeUnit(config);
  const travels = walkers.flatMap((walker) =>
    freeRate * totalOf(seriesOf({ walkers: [walker] }), "dmc.time") < TELLING_DIFFUSION
      ? []
      : (travelOf(walker, config) ?? []),
  );
  const caged = travels.filter(({ squaredDistance }) => squaredDistance < CAGED);
  if (caged.length === 0 || caged.length < TELLING_SHARE * travels.length) return {};
  return {
    jammed: `The atoms have frozen into a glass or a crystal of their own, which need not be the ground state: they no longer leave their neighbours. Start a solid from its lattice, with --start ${latticesFor(config)}, at a density at which it fills the box.`,
  };
}

/** Says if any warm-up was given up, and whether production has made up for that. */
export function checkWarmup({ run, series }: Evidence): { warning: string; outweighed: boolean } | undefined {
  const unsettled = run.walkers.filter((walker) => walker.unsettled);
  if (unsettled.length === 0) return undefined;
  const warmup = sum(unsettled.map(({ warmupSweeps }) => warmupSweeps)) / unsettled.length;
  const production = totalOf(series, "AtomMoves") / run.config.atoms / series.length;
  const outweighed = production >= OUTWEIGHED * warmup;
  const remedy = outweighed
    ? "Their production is long enough to outweigh that."
    : `Run at least ${Math.ceil((OUTWEIGHED * warmup) / production)} times longer, so that production outweighs their start.`;
  return {
    warning: `The warm-up of ${unsettled.length} of ${run.walkers.length} walkers ended at its limit, after ${formatNumber(Math.round(warmup))} sweeps, before they had settled. ${remedy}`,
    outweighed,
  };
}
