// The forms that a wave function may have, and the paper's parameters for them.
import type { IsotopeName } from "../system/species.js";

/** Every form has the atoms' pair factor J_p. It may also have shadows, and a Slater determinant of the atoms or the shadows. */
export const WAVE_FUNCTIONS = {
  jastrow: { hasShadows: false, determinant: "none" },
  swf: { hasShadows: true, determinant: "none" },
  jsd: { hasShadows: false, determinant: "atoms" },
  aswf: { hasShadows: true, determinant: "atoms" },
  fswf: { hasShadows: true, determinant: "shadows" },
} as const;

export type WaveFunctionName = keyof typeof WAVE_FUNCTIONS;

/** A wave function without the values of its parameters. */
export interface WaveFunctionForm {
  name: WaveFunctionName;
  hasShadows: boolean;
  /** The particles whose positions enter the Slater determinant. */
  determinant: "none" | "atoms" | "shadows";
  /** The atoms' determinant takes backflow coordinates in place of their positions. */
  backflow: boolean;
}

export function formOf(settings: { wavefunction: WaveFunctionName; backflow?: boolean }): WaveFunctionForm {
  const { wavefunction, backflow = false } = settings;
  return { name: wavefunction, ...WAVE_FUNCTIONS[wavefunction], backflow };
}

/** Good values of the paper's parameters for each liquid: b without shadows, and all four with them. */
export const SIMPLE_PARAMETERS = {
  he3: { b: 2.9, shadow: { b: 2.76, c1: 0.11, c2: 0.88, C: 0.55 } },
  he4: { b: 3.07, shadow: { b: 2.863, c1: 0.095, c2: 0.915, C: 0.842 } },
} as const;

/** Returns the default range b of the atoms' pseudopotential, in Å. */
export function defaultRange(isotope: IsotopeName, { hasShadows }: WaveFunctionForm): number {
  return hasShadows ? SIMPLE_PARAMETERS[isotope].shadow.b : SIMPLE_PARAMETERS[isotope].b;
}
