// The forms that a wave function may have, and the paper's parameters for them.
import type { IsotopeName } from "../system/species.js";

/**
 * Every form has the atoms' pair factor J_p. It may also have shadows, and a Slater determinant of the atoms or the shadows.
 * The network has the atoms' determinant if the isotope is a fermion.
 */
export const WAVE_FUNCTIONS = {
  jastrow: { hasShadows: false, determinant: "none" },
  swf: { hasShadows: true, determinant: "none" },
  jsd: { hasShadows: false, determinant: "atoms" },
  aswf: { hasShadows: true, determinant: "atoms" },
  fswf: { hasShadows: true, determinant: "shadows" },
  network: { hasShadows: false, determinant: "by isotope" },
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

/** These settings decide a form. The isotope is helium-3 unless it is given. */
export interface FormSettings {
  wavefunction: WaveFunctionName;
  isotope?: IsotopeName;
  backflow?: boolean;
}

export function formOf({ wavefunction, isotope, backflow = false }: FormSettings): WaveFunctionForm {
  const { hasShadows, determinant } = WAVE_FUNCTIONS[wavefunction];
  const ofIsotope = isotope === "he4" ? "none" : "atoms";
  return {
    name: wavefunction,
    hasShadows,
    determinant: determinant === "by isotope" ? ofIsotope : determinant,
    backflow,
  };
}

/** Tells whether moving one atom changes every atom's coordinate, and so costs as much as moving them all. */
export function hasCollectiveCoordinates({ name, backflow }: WaveFunctionForm): boolean {
  return backflow || name === "network";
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
