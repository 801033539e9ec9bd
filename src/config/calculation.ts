// Turns flat settings into the three parts of a calculation: a system, a wave function and a method.
import { methodOf, type MethodChoice } from "../methods/index.js";
import type { Calculation, SamplingSettings } from "../methods/method.js";
import type { Plan } from "../methods/plan.js";
import { withBrillouinZone } from "../system/neel.js";
import type { Statistics } from "../system/species.js";
import { createSystem, type System, type SystemSettings } from "../system/system.js";
import { formOf, type FormSettings, type WaveFunctionName } from "../wavefunctions/forms.js";
import { waveFunctionOf, type WaveFunctionSettings } from "../wavefunctions/wave-function.js";

/** The settings that decide a system. The wave function's name is among them, since users choose the statistics by it. */
export type SystemChoice = SystemSettings & { wavefunction: WaveFunctionName };

/** A user who names a wave function with a determinant means fermions, and otherwise bosons. */
export function statisticsOf(settings: FormSettings): Statistics {
  return formOf(settings).determinant === "none" ? "bosons" : "fermions";
}

export function systemOf(settings: SystemChoice): System {
  return withBrillouinZone(createSystem(settings, statisticsOf(settings)));
}

/** Returns the density of a periodic box, in Å⁻³ or Å⁻². */
export function densityOf(settings: SystemChoice): number {
  return systemOf(settings).geometry.density;
}

type CalculationSettings = SystemChoice & WaveFunctionSettings & MethodChoice & SamplingSettings;
export function calculationOf<Settings extends CalculationSettings>(settings: Settings): Calculation<Settings> {
  return { system: systemOf(settings), waveFunction: waveFunctionOf(settings), method: methodOf(settings), settings };
}

/** Returns the plan by which some settings are sampled. It throws an `InputError` for techniques that do not fit them. */
export function planFor(settings: CalculationSettings): Plan {
  const calculation = calculationOf(settings);
  return calculation.method.setup.plan(calculation);
}
