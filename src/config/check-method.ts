// Whether the method and backflow fit the wave function and the other settings.
import { hasShadows, isFermionic, type System } from "../physics/helium.js";
import { InputError } from "../support/errors.js";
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

export function checkMethod(config: System & Pick<Config, "timeStep" | "population">): void {
  const { method, wavefunction, atoms, population = 0 } = config;
  checkBackflow(config);
  if (method !== "dmc") {
    const idle = (["timeStep", "population"] as const).find((name) => config[name] !== undefined);
    if (idle) throw new InputError(`--${flagName(idle)} is for diffusion. Give --method dmc, or leave it out.`, idle);
    return;
  }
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
