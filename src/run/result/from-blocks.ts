// A run's result, from its blocks.
import { SETTINGS, type Config } from "../../config/schema.js";
import { MOVE_COUNTS } from "../../model/chain.js";
import { tailOf } from "../../model/estimators/crystal-tail.js";
import { controlledChains, varianceOf } from "../../model/estimators/energy.js";
import { estimatorsOf, type Observables } from "../../model/estimators/list.js";
import { sidesOf } from "../../physics/box.js";
import { startsAsCrystal } from "../../physics/crystal.js";
import { hasPath, wrongStatistics } from "../../physics/helium.js";
import { wellOfTable } from "../../physics/potential-well.js";
import { combinedRatios } from "../../statistics/combination.js";
import { agreement, portion, splitRHat } from "../../statistics/diagnostics.js";
import { chainsOf, SMALLEST_ERROR, unbounded, type Estimate } from "../../statistics/ratio.js";
import { estimate } from "../../statistics/reblocking.js";
import { totalOf, withColumn, type Series } from "../../statistics/series.js";
import { isStratified } from "../../statistics/strata.js";
import { range, sum } from "../../support/arrays.js";
import { RunError } from "../../support/errors.js";
import { square } from "../../support/portable-math.js";
import { VERSION } from "../../support/version.js";
import { caveatsOf } from "../../techniques/combine.js";
import { tunedConfig } from "../../tuning/tuning.js";
import { widened, type Biases } from "../biases.js";
import { biasWarnings } from "../checks/diffusion.js";
import { upperBoundOf } from "../checks/path.js";
import { assessReliability, type Assessment } from "../checks/reliability.js";
import { checkTies, twistsLimitError } from "../checks/twists.js";
import { biasesLimitError } from "../progress.js";
import { asTuned, movesIn, movesPerSweep, seriesOf, type RunState } from "../state.js";
import { idleSettings } from "./idle-settings.js";
import { meaningOf } from "./meaning.js";
import { referencesOf } from "./references.js";
import { relaxationOf } from "./relaxation.js";
import { RESULT_FORMAT_VERSION, type Diagnostics, type MoveShares, type Result } from "./result.js";

const CONVERGENCE_POINTS = 16;
/** In seconds: a run too short to time keeps an efficiency that is a number. */
const SHORTEST_TIME = 1e-6;

/** The config with what was tuned, in the schema's order. */
export function reportedConfig(run: Pick<RunState, "config" | "tuning">): Config {
  const all: Record<string, unknown> = { ...tunedConfig(run), ...run.tuning?.settings };
  return Object.fromEntries(
    SETTINGS.flatMap(([name]) => (all[name] === undefined ? [] : [[name, all[name]]])),
  ) as unknown as Config;
}

/** Of the moves that were tried, for each kind that has any. */
function shares(series: readonly Series[], role: "accepted" | "outside", kinds: (keyof MoveShares)[]): MoveShares {
  const total = (kind: keyof MoveShares, counted: string): number =>
    totalOf(series, (MOVE_COUNTS[kind] as Record<string, string>)[counted]);
  const tried = kinds.filter((kind) => total(kind, "tried") > 0);
  return Object.fromEntries(tried.map((kind) => [kind, total(kind, role) / total(kind, "tried")]));
}

/** The estimators' fields of a result. S(k) at the smallest k gets its bias into its error. */
export function observablesOf(
  run: RunState,
  energy?: Estimate,
  biases: Biases | undefined = assessReliability(run)?.biases,
): Observables {
  const [series, config] = [seriesOf(run), tunedConfig(run)];
  const each = estimatorsOf(config, run.plan).map((estimator) => estimator.results?.(series, config, energy));
  const observables = Object.assign({}, ...each) as Observables;
  const { sk } = observables;
  if (sk && sk.k.length > 0) sk.error[0] = widened({ mean: sk.mean[0], error: sk.error[0] }, biases?.sk).error;
  return observables;
}

function diagnose({ energy, series, signResolved, cpuSecondsNeeded }: Assessment, sweeps: number): Diagnostics {
  const { chains, reblocking } = energy;
  const rHat = reblocking.exact ? undefined : splitRHat(chains);
  const convergence = range(CONVERGENCE_POINTS, (point) => (point + 1) / CONVERGENCE_POINTS).flatMap((share) => {
    const early = portion(chains, 0, share).filter((chain) => chain.samples > 0);
    return early.length === 0
      ? []
      : [
          {
            sweeps: Math.round(share * sweeps),
            ...(share < 1 ? estimate(early) : { mean: reblocking.mean, error: reblocking.error }),
          },
        ];
  });
  const identities = withColumn(series, "KineticDifference");
  return {
    autocorrelationSweeps: (energy.autocorrelation * sweeps) / totalOf(series, "Samples"),
    errorOfError: reblocking.errorOfError,
    blocking: reblocking.levels,
    blockLength: reblocking.chosen.blockLength,
    walkers: agreement(chains, reblocking).estimates,
    ...(isStratified(series) && { twists: series.map(({ stratum }) => stratum?.label ?? []) }),
    ...(rHat !== undefined && { rHat }),
    ...(signResolved &&
      identities.length > 0 && { kineticDifference: estimate(chainsOf(identities, "KineticDifference", "Weight")) }),
    convergence,
    signResolved,
    ...(cpuSecondsNeeded !== undefined && { cpuSecondsNeeded }),
  };
}

function noResult(run: RunState): RunError {
  const series = seriesOf(run);
  if (series.length === 0)
    return new RunError("The run ended in its warm-up, so there is no result yet. Give it more --seconds.");
  if (Number.isFinite(totalOf(series, "EnergySquared")))
    return new RunError("One sample gives no error bar. Give the run more --sweeps or --seconds.");
  return new RunError(
    `The weights of --technique ${run.config.technique} overflow at these parameters. Use --technique auto, or a smaller --C.`,
  );
}

/** The result of a run as it stands. Throws a `RunError` if it has none yet. */
export function resultOf(given: RunState): Result {
  const run = asTuned(given);
  const assessment = assessReliability(run);
  if (!assessment) throw noResult(run);
  const { config, plan } = run;
  const { series, sign, cpuSeconds, warnings, biases } = assessment;
  const { chains, reblocking } = assessment.energy;
  const potential = controlledChains(series, "Potential");
  const kinetic = combinedRatios([chains, potential], [1, -1]);
  const moves = movesIn(series);
  const sweeps = Math.round(moves / movesPerSweep(run));
  const bounded = assessment.signResolved ? (value: Estimate): Estimate => value : unbounded;
  const energy = bounded(assessment.estimate);
  const error = Math.max(energy.error, SMALLEST_ERROR);
  const efficiency = 1 / (square(error) * Math.max(cpuSeconds, SHORTEST_TIME));
  const variance = varianceOf(series, config.atoms);
  const upperBound = assessment.signResolved ? upperBoundOf({ run, ...assessment }) : undefined;
  const bound = config.method === "pigs" && { upperBound: upperBound !== undefined || !assessment.signResolved };
  const well = wellOfTable(config);
  return {
    formatVersion: RESULT_FORMAT_VERSION,
    version: VERSION,
    config: reportedConfig(run),
    energy,
    meaning: meaningOf({ config, ...bound }),
    kinetic: bounded(widened(estimate(kinetic), biases?.energy, biases?.potential)),
    potential: bounded(widened(estimate(potential), biases?.potential)),
    ...(biases && { biases }),
    tail: tailOf(series, config),
    ...(well && { well }),
    sides: sidesOf(config),
    ...(variance && { variance: bounded(variance) }),
    sign,
    reliable: assessment.reliable,
    ...(startsAsCrystal(config) && { melted: assessment.melted }),
    ...bound,
    warnings: [
      ...warnings,
      ...(upperBound ? [upperBound] : []),
      ...biasWarnings(run, energy.error),
      ...twistsLimitError(config, assessment),
      ...biasesLimitError(config, assessment),
      ...checkTies(config),
      ...wrongStatistics(config),
      ...caveatsOf(config),
      ...idleSettings(config, series),
    ],
    sweeps,
    moves,
    cpuSeconds,
    warmupSeconds: run.tuningSeconds + sum(run.walkers.map((walker) => walker.warmupSeconds)),
    efficiency,
    efficiencyError: (2 * efficiency * reblocking.errorOfError) / error,
    accepted: shares(series, "accepted", [
      "atoms",
      "shadows",
      "exchanges",
      ...(hasPath(config) ? ["bridges" as const] : []),
    ]),
    ...(plan.atomDomain && {
      outsideDomain: shares(series, "outside", plan.shadowDomain ? ["atoms", "shadows"] : ["atoms"]),
    }),
    references: referencesOf(config),
    diagnostics: { ...diagnose(assessment, sweeps), ...relaxationOf(run) },
    ...observablesOf(run, energy, biases),
  };
}
