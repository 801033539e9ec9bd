// Whether the method and backflow fit the wave function and the other settings.
import type { Parameters } from "../model/factors/list.js";
import { hasPath, hasShadows, isFermionic, observes, type System } from "../physics/helium.js";
import { InputError } from "../support/errors.js";
import { formatList } from "../support/format.js";
import { flagName, type Config } from "./schema.js";

/** Population × atoms. A walker then takes some 60 MB, mostly for the ancestors of its forward walking. */
export const MOST_DIFFUSING = 200_000;
/** Backflow keeps a matrix of 3N × 3N, and a step costs N³. */
const MOST_WITH_BACKFLOW = 500;

function checkBackflow({ backflow, wavefunction, atoms }: System): void {
  if (!backflow) return;
  if (wavefunction !== "jsd")
    throw new InputError(
      `--backflow is for jsd, not ${wavefunction}. Give --wavefunction jsd, or leave it out.`,
      "backflow",
    );
  if (atoms > MOST_WITH_BACKFLOW)
    throw new InputError(
      `--backflow takes ${MOST_WITH_BACKFLOW} atoms at most, since a step costs N³. Give fewer --atoms.`,
      "atoms",
    );
}

/** The settings that only some methods read. */
const METHODS_OF = { timeStep: ["dmc", "pigs"], population: ["dmc"], projectionTime: ["pigs"] } as const;

function checkObservables(system: System & Parameters): void {
  const refuse = (message: string): never => {
    throw new InputError(message, "observables");
  };
  if (observes(system, "fkt") && (system.method !== "pigs" || system.projectionTime === 0))
    refuse("--observables fkt is measured along a path. Give --method pigs, with a --projection-time above 0.");
  if (observes(system, "fkt") && isFermionic(system))
    refuse(
      "--observables fkt needs a longer path than the sign of fermions allows. Give --isotope he4, or leave it out.",
    );
  if (!observes(system, "nk")) return;
  if (system.method === "dmc")
    refuse("--observables nk has no pure estimate in diffusion. Use --method pigs for bosons, or vmc.");
  if (system.method === "pigs" && system.projectionTime !== 0 && isFermionic(system))
    refuse("--observables nk under pigs is for bosons: an open path of fermions loses its sign. Use --method vmc.");
  if (hasPath(system) && system.nosanow !== undefined)
    refuse(
      "--observables nk under pigs exchanges atoms, which --nosanow ties to their sites. Leave it out, and give --wavefunction swf.",
    );
  if (system.twist === "average")
    refuse("--observables nk needs one set of wave vectors, and each twist has its own. Give one --twist, as X,Y,Z.");
}

export function checkMethod(config: System & Pick<Config, "population">): void {
  checkBackflow(config);
  for (const [name, methods] of Object.entries(METHODS_OF) as [keyof typeof METHODS_OF, readonly string[]][]) {
    if (config[name] !== undefined && !methods.includes(config.method))
      throw new InputError(
        `--${flagName(name)} has no effect under ${config.method}. Give --method ${formatList(methods)}, or leave it out.`,
        name,
      );
  }
  checkObservables(config);
  if (config.method === "dmc") checkDiffusion(config);
}

function checkDiffusion(config: System & Pick<Config, "population">): void {
  const { wavefunction, atoms, population = 0 } = config;
  if (hasShadows(config)) {
    const instead = isFermionic(config) ? "jsd, best with --backflow" : "jastrow, whose result is exact all the same";
    throw new InputError(
      `${wavefunction} cannot guide diffusion: its gradient is an integral over the shadows. Use --wavefunction ${instead}.`,
      "wavefunction",
    );
  }
  if (population * atoms > MOST_DIFFUSING) {
    throw new InputError(
      `Population × atoms is limited to ${MOST_DIFFUSING}. Give --population ${Math.floor(MOST_DIFFUSING / atoms)} or less, and more --walkers.`,
      "population",
    );
  }
}
