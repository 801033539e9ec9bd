// Checks that a variational chain has moved, and that it is in equilibrium.
import { orderOf } from "../../estimators/structure-factor.js";
import { flagName } from "../../settings/setting.js";
import { studentTToSigmas, SUSPICIOUS_SIGMAS } from "../../statistics/diagnostics.js";
import { ratioSeriesOf } from "../../statistics/ratio.js";
import { reblock } from "../../statistics/reblocking.js";
import { blocksWithColumn, columnTotal } from "../../statistics/series.js";
import { mean } from "../../support/arrays.js";
import { formatEstimate, formatNumber, formatPercent } from "../../support/format.js";
import { square } from "../../support/portable-math.js";
import { hasLostPeaks } from "../../system/bragg-peaks.js";
import { isDroplet } from "../../system/geometry.js";
import { hasStiffSprings, remediesForJamming } from "../../wavefunctions/advice.js";
import type { TrialState } from "../../wavefunctions/wave-function.js";
import type { Evidence, MethodChecks, Mobility } from "../method.js";
import { MOVE_COUNTS } from "../state.js";
import { displacementOf, RENEWAL_DISTANCE, type Displacement } from "./displacement.js";
import { canBeReliable } from "./techniques/combine.js";

/** A walker that was mobile in its warm-up has frozen since if its squared displacement, in squared spacings, is below this. */
export const CAGED_DISTANCE = 0.2;
/** A run counts as frozen if at least this share of its walkers is. */
export const FROZEN_SHARE = 0.25;
/** A crystal that never settles is frozen if it stays below this squared displacement. Its vibrations reach ten times as far. */
const RIGID_DISTANCE = 1e-3;
/** A liquid's error bar must rest on this many independent configurations. */
const MIN_RENEWALS = 16;
/** Steps get nowhere if acceptance × (step / spacing)² is below this. Tuned steps reach 0.05. */
const MIN_STEP_YIELD = 1e-3;

const STEPS = [
  { particles: "atoms", step: "atomStep" },
  { particles: "shadows", step: "shadowStep" },
] as const;

/** Warns of steps that the user has chosen and that get nowhere, because they are too short or hardly ever accepted. */
export function checkGivenSteps({ system, settings, tuning, series }: Evidence): string | undefined {
  for (const { particles, step } of STEPS) {
    const length = tuning?.settings[step];
    const culprit = settings[step] === undefined ? settings.acceptance && "--acceptance" : `--${flagName(step)}`;
    if (!length || !culprit) continue;
    const { accepted, tried } = MOVE_COUNTS[particles];
    const share = columnTotal(series, accepted) / columnTotal(series, tried);
    if (share * square(Math.min(length / system.spacing, 1)) < MIN_STEP_YIELD)
      return `The ${particles} hardly move: their steps are ${formatNumber(length)} Å long, and ${formatPercent(share)} are accepted. Leave out ${culprit}, and the steps are tuned.`;
  }
  return undefined;
}

function describeStuck(state: TrialState, stuck: readonly Displacement[], walkers: number): Mobility {
  const { spacing } = state.system;
  const slowest = stuck.reduce((least, one) => (one.squaredDistance < least.squaredDistance ? one : least));
  const where = stuck.length < walkers ? ` in ${stuck.length} of ${walkers} walkers` : "";
  const distance = formatNumber(Number((spacing * Math.sqrt(slowest.squaredDistance)).toPrecision(2)));
  const finding = `in ${formatNumber(Math.round(slowest.sweeps))} sweeps they have moved ${distance} Å, where neighbours are ${spacing.toFixed(1)} Å apart`;
  const remedies = remediesForJamming(state);
  if (remedies.length > 0)
    return {
      jammed: `The ${slowest.particles} are frozen${where}: ${finding}. More sweeps will not free them: ${remedies.join(", or ")}.`,
    };
  const remedy = hasStiffSprings(state) ? "Lower --C, whose springs hold them back, or run" : "Run";
  return { slow: `The ${slowest.particles} have hardly moved${where}: ${finding}. ${remedy} a hundred times longer.` };
}

function checkDisplacements(evidence: Evidence): Mobility {
  const { system, series } = evidence;
  const walkers = evidence.walkers.flatMap((walker) => {
    const displacement = walker.series && displacementOf(walker, evidence);
    return displacement ? { ...displacement, unsettled: walker.unsettled } : [];
  });
  if (walkers.length === 0) return {};
  const order = orderOf(series, system);
  if (order && !hasLostPeaks(order.mean, system)) {
    // A crystal's atoms keep to their sites, so it is left to the identities to judge any but the most rigid.
    const rigid = walkers.filter(({ squaredDistance, unsettled }) => unsettled && squaredDistance < RIGID_DISTANCE);
    return rigid.length > 0 ? describeStuck(evidence, rigid, walkers.length) : {};
  }
  const stuck = walkers.filter(
    ({ squaredDistance, unsettled }) => squaredDistance < (unsettled ? RENEWAL_DISTANCE : CAGED_DISTANCE),
  );
  if (stuck.some(({ unsettled }) => unsettled) || stuck.length >= FROZEN_SHARE * walkers.length)
    return describeStuck(evidence, stuck, walkers.length);
  // A droplet's atoms cannot get farther than its width, so their displacement gives no rate. Its radius is watched instead.
  if (isDroplet(system)) return {};

  const renewalSweeps = RENEWAL_DISTANCE / mean(walkers.map(({ squaredDistance, sweeps }) => squaredDistance / sweeps));
  const renewals = series.length + columnTotal(series, "AtomMoves") / system.atoms / renewalSweeps;
  if (renewals >= MIN_RENEWALS) return {};
  return {
    slow: `The run has seen too few independent configurations, about ${Math.floor(renewals)}: the particles take ${formatNumber(Math.round(renewalSweeps))} sweeps to leave their neighbours. Run at least four times longer.`,
  };
}

/** The grid and the tables may leave this much, in K, of a mean that is zero in the continuum. */
const DISCRETENESS = 1e-3;

/** These sums have a mean of exactly zero in equilibrium. */
const IDENTITIES: readonly { column: string; finding: string }[] = [
  {
    column: "KineticDifference",
    finding: "The atoms are not in equilibrium: the two forms of the kinetic energy differ by",
  },
  {
    column: "MomentumProduct",
    finding: "The shadows are not in equilibrium: the centre of mass has a kinetic energy of",
  },
  {
    column: "ShadowControl",
    finding: "The atoms are not in equilibrium with their shadows: a control variate has the mean",
  },
  { column: "AtomControl", finding: "The atoms are not in equilibrium: a control variate has the mean" },
];

function checkIdentities(evidence: Evidence): string[] {
  // Weights that no run can sample break the identities too, which would then name a false cause.
  if (!canBeReliable(evidence.settings)) return [];
  for (const { column, finding } of IDENTITIES) {
    const measured = blocksWithColumn(evidence.series, column);
    if (measured.length === 0) continue;
    const { mean, error, chosen } = reblock(ratioSeriesOf(measured, column, "Weight"));
    if (Math.abs(mean) < DISCRETENESS || chosen.blocks < 2) continue;
    if (studentTToSigmas(mean / error, chosen.blocks - 1) > SUSPICIOUS_SIGMAS) {
      const remedy = ["Run longer with fewer --walkers", ...remediesForJamming(evidence)].join(", or ");
      return [`${finding} ${formatEstimate({ mean, error })} K per atom, not 0. ${remedy}.`];
    }
  }
  return [];
}

export const variationalChecks: MethodChecks = {
  mobility: (evidence) => ({ ...checkDisplacements(evidence), crawling: checkGivenSteps(evidence) }),
  convergence: checkIdentities,
};
