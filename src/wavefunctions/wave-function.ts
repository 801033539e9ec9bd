// A trial wave function: a product of factors, with the values of their parameters. It knows no method.
import type { System } from "../system/system.js";
import { entriesOf, type FactorContext, type FactorDefinition, type Role } from "./factors/factor.js";
import { FACTORS, PARAMETERS, parametersOf, type ParameterName, type ParameterValues } from "./factors/list.js";
import { formOf, type FormSettings, type WaveFunctionForm } from "./forms.js";

export interface WaveFunction extends WaveFunctionForm {
  parameters: ParameterValues & { b: number; exponent: number };
}

/** The settings that describe a wave function. Each parameter is a setting of its own. */
export interface WaveFunctionSettings extends ParameterValues, FormSettings {
  backflow: boolean;
  b: number;
  exponent: number;
}

export function waveFunctionOf(settings: WaveFunctionSettings): WaveFunction {
  const { b, exponent } = settings;
  return { ...formOf(settings), parameters: { ...parametersOf(settings), b, exponent } };
}

/** A system together with a trial wave function for it. */
export interface TrialState {
  system: System;
  waveFunction: WaveFunction;
}

export function factorContext({ system, waveFunction }: TrialState): FactorContext {
  return { system, form: waveFunction, values: waveFunction.parameters };
}

/** Returns the factors of the wave function, or only those that have one role in it. */
export function factorsOf(state: TrialState, role?: Role): FactorDefinition[] {
  return FACTORS.filter((factor) => {
    const own = factor.role(factorContext(state));
    const isPresent = own === "atoms" || (own !== undefined && state.waveFunction.hasShadows);
    return isPresent && (role === undefined || own === role);
  });
}

/** Returns a factor's parameters with the entries by which the kernel differentiates. A fixed parameter has none. */
export function differentiableEntries(
  factor: FactorDefinition,
  values: ParameterValues,
): [name: ParameterName, entries: number[]][] {
  return (Object.keys(factor.parameters) as ParameterName[]).map((name) => [
    name,
    PARAMETERS[name].isFixed ? [] : entriesOf<number>(values[name]),
  ]);
}

/**
 * Lays out the wave function's parameter vector as the kernel orders its derivatives: first the entries of the atoms'
 * factors, and then those of the shadows' factors. Each entry is given by the name of the parameter that it belongs to.
 */
export function parameterLayout(state: TrialState): { atoms: ParameterName[]; shadows: ParameterName[] } {
  const namesAt = (...roles: Role[]): ParameterName[] =>
    roles
      .flatMap((role) => factorsOf(state, role))
      .flatMap((factor) => differentiableEntries(factor, state.waveFunction.parameters))
      .flatMap(([name, entries]) => entries.map(() => name));
  return { atoms: namesAt("atoms"), shadows: namesAt("shadows", "spring") };
}
