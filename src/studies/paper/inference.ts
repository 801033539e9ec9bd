// The errors of runs that are too short to resolve their own sign. An error is noise over sign, and all techniques with one
// kind of spring have the same sign. So they can borrow it from each other, or be compared without it.
import type { Config } from "../../config/schema.js";
import { noiseOf } from "../../estimators/energy.js";
import { canBeReliable, techniquesOf } from "../../methods/index.js";
import { seriesOf } from "../../methods/state.js";
import { averageEstimate } from "../../statistics/combination.js";
import { RESOLVED, type Estimate } from "../../statistics/ratio.js";
import { sum } from "../../support/arrays.js";
import type { Bench, Family, Outcome, Request } from "./item.js";

/** The full length of a run that only lends its energy and sign. */
const LENDER_SWEEPS = 4e7;

function systemOf({ atoms, C }: Config): string {
  return `${atoms} ${C ?? ""}`;
}

function kindOf(config: Config): string {
  return `${systemOf(config)} ${techniquesOf(config).includes("gaussian-determinant")}`;
}

function familyOf(members: readonly Outcome[]): Family {
  const results = members.flatMap(({ result }) => (result && result.sign.error > 0 ? result : []));
  const sign = averageEstimate(results.map(({ sign: value }) => ({ value, weight: value.error ** -2 })));
  if (sign.mean > RESOLVED * sign.error) return { sign };
  const shares = results.map(({ cpuSeconds, diagnostics }) => cpuSeconds / (diagnostics.cpuSecondsNeeded ?? Infinity));
  return { lengthening: 1 / sum(shares) };
}

/** Gives each run of the paper's techniques its `inferred`, if another has the energy of its system. */
export function infer(outcomes: readonly Outcome[]): void {
  const energyOf = (config: Config): Estimate | undefined =>
    outcomes
      .flatMap(({ result }) => (result?.reliable && systemOf(result.config) === systemOf(config) ? result.energy : []))
      .toSorted((first, second) => first.error - second.error)
      .at(0);
  const noises = new Map(
    outcomes.map((outcome) => {
      const { run, result } = outcome;
      // The noise of auto is that with its control variates, which its own error has.
      const energy = result && canBeReliable(run.config) && !run.plan.controlled && energyOf(run.config);
      return [outcome, energy && noiseOf(seriesOf(run), energy.mean)];
    }),
  );
  const counted = outcomes.filter((outcome) => noises.get(outcome) || outcome.result?.reliable);
  for (const kind of new Set(counted.map(({ run }) => kindOf(run.config)))) {
    const members = counted.filter(({ run }) => kindOf(run.config) === kind);
    const family = familyOf(members);
    for (const member of members) {
      const noise = noises.get(member);
      if (noise) member.inferred = { noise, family };
    }
  }
}

/** A run of `auto`, for others to infer their errors from. */
export function lender(settings: Pick<Config, "atoms" | "C">, share: number): Request {
  return { settings: { ...settings, technique: "auto", sweeps: LENDER_SWEEPS }, share };
}

/** At the paper's size, the errors of the runs are inferred. The lenders are run only then, and are not returned. */
export async function runInferring(
  bench: Bench,
  requests: readonly Request[],
  lenders: readonly Request[] = [],
): Promise<Outcome[]> {
  if (!bench.full) return bench.run(requests);
  const outcomes = await bench.run([...requests, ...lenders]);
  infer(outcomes);
  return outcomes.slice(0, requests.length);
}
