// The defaults that are worked out from other settings.
import type { System, WaveFunctionName } from "../physics/helium.js";
import { clamp } from "../support/arrays.js";
import { square } from "../support/portable-math.js";

/** A twist average has a walker for each twist. Its error bar needs so many; and one twist misses it by about this much, in K. */
export const TWISTS = { fewest: 16, usual: 32, scatter: 0.02 };

/** What a default may depend on: the settings above it in the schema, those that were given, and the machine. */
export interface Context extends System {
  sweeps?: number;
  targetError?: number;
  threads: number;
  cores: number;
}

/** A liquid's path ends on the Jastrow function, whose energy has none of the shadows' noise. A crystal's needs shadows. */
export function usualWaveFunction(
  system: Partial<Pick<System, "method" | "isotope">> & { start?: string },
): WaveFunctionName {
  const { method = "vmc", isotope, start = "liquid" } = system;
  if (method === "vmc" || isotope !== "he4") return method === "dmc" ? "jsd" : "fswf";
  return method === "pigs" && start !== "liquid" ? "swf" : "jastrow";
}

/** Of the settings that were given. A config holds the parameters instead. */
export function usualCorrelations({
  method = "vmc",
  b,
  c1,
  c2,
  C,
}: Partial<Pick<System, "method" | "b" | "c1" | "c2" | "C">>): "optimized" | "simple" {
  return method !== "vmc" && (b ?? c1 ?? c2 ?? C) === undefined ? "optimized" : "simple";
}

export function usualWalkers({ threads, twist, targetError = Infinity }: Context): number {
  const twists = clamp(Math.ceil(square(TWISTS.scatter / targetError)), TWISTS.usual, 1024);
  return Math.max(threads, twist === "average" ? twists : 4);
}

/** 53 bits of the system's entropy. */
export function freshSeed(): number {
  const [high, low] = crypto.getRandomValues(new Uint32Array(2));
  return (high >>> 11) * 0x1_0000_0000 + low;
}
