// Infers the errors of runs that are too short to resolve their own average sign.
//
// An energy's error is a noise divided by the sign, and a run knows its noise long before its sign. All techniques that
// sample one system with one kind of spring have the same sign, and form a family. So the runs of a family can pool
// their estimates of the sign, and even without any they can be compared by their noise alone.
import type { Config } from "../../config/schema.js";
import { noiseOf } from "../../estimators/energy.js";
import { canBeReliable, techniquesOf } from "../../methods/index.js";
import { seriesOf } from "../../methods/state.js";
import { weightedAverage } from "../../statistics/combination.js";
import { MIN_WEIGHT_SIGMAS, type Estimate } from "../../statistics/ratio.js";
import { sum } from "../../support/arrays.js";
import type { FamilySign, ItemRunner, RunOutcome, RunRequest } from "./item.js";

/** A reference run has this many sweeps at the paper's size. */
const REFERENCE_SWEEPS = 4e7;

/** Runs that have the same key have the same energy. */
function systemKey({ atoms, C }: Config): string {
  return `${atoms} ${C ?? ""}`;
}

/** Runs that have the same key have the same sign. The Gaussian determinant is the only other kind of spring. */
function familyKey(config: Config): string {
  return `${systemKey(config)} ${techniquesOf(config).includes("gaussian-determinant")}`;
}

/** Pools the signs of a family's runs. If even that is not resolved, it forecasts how much longer they must be. */
function poolSigns(members: readonly RunOutcome[]): FamilySign {
  const results = members.flatMap(({ result }) => (result && result.sign.error > 0 ? result : []));
  const sign = weightedAverage(results.map(({ sign: value }) => ({ value, weight: value.error ** -2 })));
  if (sign.mean > MIN_WEIGHT_SIGMAS * sign.error) return { sign };
  const fractionsOfNeededTime = results.map(
    ({ cpuSeconds, diagnostics }) => cpuSeconds / (diagnostics.cpuSecondsNeeded ?? Infinity),
  );
  return { lengthening: 1 / sum(fractionsOfNeededTime) };
}

/** Returns the most precise of the reliable energies that the runs have found for a config's system. */
function bestEnergy(outcomes: readonly RunOutcome[], config: Config): Estimate | undefined {
  return outcomes
    .flatMap(({ result }) => (result?.reliable && systemKey(result.config) === systemKey(config) ? result.energy : []))
    .toSorted((first, second) => first.error - second.error)
    .at(0);
}

/** Returns a run's noise, in K per atom. That takes the energy of its system, which any of the `outcomes` may give. */
function inferNoise({ run, result }: RunOutcome, outcomes: readonly RunOutcome[]): Estimate | undefined {
  // A run with control variates keeps its own error, since the plain noise would leave out what they gain.
  if (!result || !canBeReliable(run.config) || run.plan.controlled) return undefined;
  const energy = bestEnergy(outcomes, run.config);
  return energy && noiseOf(seriesOf(run), energy.mean);
}

/** Sets `inferred` on each outcome whose noise can be inferred. */
export function inferErrors(outcomes: readonly RunOutcome[]): void {
  const noises = new Map(outcomes.map((outcome) => [outcome, inferNoise(outcome, outcomes)]));
  const usable = outcomes.filter((outcome) => noises.get(outcome) || outcome.result?.reliable);
  for (const key of new Set(usable.map(({ run }) => familyKey(run.config)))) {
    const members = usable.filter(({ run }) => familyKey(run.config) === key);
    const family = poolSigns(members);
    for (const member of members) {
      const noise = noises.get(member);
      if (noise) member.inferred = { noise, family };
    }
  }
}

/** Requests a run of the technique `auto`, whose only purpose is to give other runs its energy and its sign. */
export function referenceRun(settings: Pick<Config, "atoms" | "C">, cpuShare: number): RunRequest {
  return { settings: { ...settings, technique: "auto", sweeps: REFERENCE_SWEEPS }, cpuShare };
}

/**
 * Makes the requested runs, and returns their outcomes. At the paper's size it also makes the reference runs, and
 * infers the errors. Scaled-down runs resolve their own sign, so they need neither.
 */
export async function runWithInferredErrors(
  runner: ItemRunner,
  requests: readonly RunRequest[],
  references: readonly RunRequest[] = [],
): Promise<RunOutcome[]> {
  if (!runner.full) return runner.run(requests);
  const outcomes = await runner.run([...requests, ...references]);
  inferErrors(outcomes);
  return outcomes.slice(0, requests.length);
}
