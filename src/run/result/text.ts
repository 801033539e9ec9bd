// A result, and a run's progress, as text.
import type { Config } from "../../config/schema.js";
import { hasSplines } from "../../model/factors/list.js";
import { densityUnit } from "../../physics/box.js";
import { hasSignProblem, isFermionic, ISOTOPES } from "../../physics/helium.js";
import { wellOfTable } from "../../physics/potential-well.js";
import type { Estimate } from "../../statistics/ratio.js";
import { formatDuration, formatEstimate, formatNumber, formatPercent, formatTable } from "../../support/format.js";
import type { Progress } from "../progress.js";
import { describeMeaning } from "./meaning.js";
import { shortCitation } from "./references.js";
import type { MoveShares, Result } from "./result.js";

/** What sets a system apart from the isotope in a periodic cube. */
function particulars(config: Config): string[] {
  const { mass, spinUp, box, twist } = config;
  return [
    ...(mass === undefined ? [] : [`mass ${mass} u`]),
    ...(spinUp === undefined ? [] : [`${spinUp} spins up`]),
    ...(box ? [`box ${box.map(formatNumber).join(" : ")}`] : []),
    ...(twist ? [twist === "average" ? "twist-averaged" : `twist ${twist.join(",")}`] : []),
  ];
}

/** "14 helium-3 atoms, fswf, 0.016588 Å⁻³, hfdhe2" */
export function describeSystem(config: Config): string {
  const { atoms, polarized, isotope, density, potential } = config;
  const wavefunction = `${config.wavefunction}${config.backflow ? " with backflow" : hasSplines(config) ? " with splines" : ""}`;
  const particle =
    config.mass === undefined ? `${ISOTOPES[isotope].label} atom` : isFermionic(config) ? "fermion" : "boson";
  const particles = `${atoms} ${polarized ? "polarised " : ""}${particle}${atoms === 1 ? "" : "s"}`;
  const interaction = potential === "none" ? "no potential" : potential === "table" ? "tabulated potential" : potential;
  return [particles, wavefunction, `${density} ${densityUnit(config)}`, interaction, ...particulars(config)].join(", ");
}

/** "auto", "diffusion" or "path integral" */
export function describeMethod({ method, technique }: Config): string {
  return { vmc: technique, dmc: "diffusion", pigs: "path integral" }[method];
}

/** An estimate of a result; or, while its sign is not resolved, no number at all. */
export function describeEstimate({ diagnostics }: Result, estimate: Estimate): string {
  return diagnostics.signResolved ? formatEstimate(estimate) : "unresolved";
}

export function describePeaks({ start }: Config): string {
  return `at the ${start === "positions" ? "start's" : start} Bragg peaks`;
}

function describeShares(shares: MoveShares): string {
  return Object.entries(shares)
    .map(([kind, share]: [string, number]) => `${formatPercent(share)} of ${kind}`)
    .join(", ");
}

/** Those of a path's checks, or those that diffusion extrapolates. Each name ends in a time. */
function otherEnergies({ timeSteps = [], projections }: Result): [name: string, energy: Estimate][] {
  if (!projections)
    return timeSteps.length > 1 ? timeSteps.map(({ timeStep, energy }) => [`at ${timeStep}`, energy]) : [];
  return [
    [`projected for only ${formatNumber(projections[0].projectionTime)}`, projections[0].energy],
    [`with steps of ${formatNumber(timeSteps[0].timeStep)}`, timeSteps[0].energy],
  ];
}

function describeTail({ tail }: Result): string {
  return `${tail < 0 ? "−" : " "}${Math.abs(tail).toFixed(3)}`;
}

/** For a potential from a table. */
export function describeWell({ config }: Result): string {
  const well = wellOfTable(config);
  if (!well) return "The potential's table has no well.";
  return `The potential's table has a well of ${formatNumber(well.depth)} K at ${formatNumber(well.position)} Å.`;
}

/** The compact table of a result. Its warnings are not in it. */
export function describeResult(result: Result): string {
  const { config, order, outsideDomain, diagnostics, condensate } = result;
  const perAtom = (name: string, estimate: Estimate): string[] => {
    const text = describeEstimate(result, estimate);
    return [name, `${text.startsWith("−") ? "" : " "}${text}`, diagnostics.signResolved ? "K per atom" : ""];
  };
  const rows = [
    perAtom(result.upperBound ? "energy, at most" : "energy", result.energy),
    ...otherEnergies(result).map(([name, energy]) => perAtom(`  ${name} K⁻¹`, energy)),
    perAtom("kinetic", result.kinetic),
    perAtom("potential", result.potential),
    ...(result.tail === 0 || !diagnostics.signResolved ? [] : [["  its tail", describeTail(result), "K per atom"]]),
    ...(hasSignProblem(config)
      ? [["sign", result.sweeps > 0 ? ` ${formatEstimate(result.sign)}` : " unresolved"]]
      : []),
    ...(order ? [["order", ` ${describeEstimate(result, order)}`, describePeaks(config)]] : []),
    ...(condensate ? [["condensate", ` ${describeEstimate(result, condensate)}`, "of the atoms"]] : []),
  ];
  const efficiency =
    result.reliable && result.energy.error > 1e-9 ? `, efficiency ${formatNumber(result.efficiency)} K⁻² s⁻¹` : "";
  return [
    `${describeSystem(config)}; ${describeMethod(config)}, seed ${config.seed}`,
    "",
    formatTable(rows).replace(/^/gm, "  "),
    "",
    ...(diagnostics.signResolved ? describeMeaning(result) : []),
    ...(config.potential === "table" ? [describeWell(result)] : []),
    `${formatNumber(result.sweeps)} sweeps in ${formatDuration(result.cpuSeconds)} of CPU time${efficiency}`,
    ...(outsideDomain ? [`Moves refused at the domain's edge: ${describeShares(outsideDomain)}`] : []),
    `Based on ${result.references.map(shortCitation).join("; ")}`,
    ...(result.reliable ? [] : ["NOT RELIABLE: see the warning"]),
  ].join("\n");
}

/** One line: "E = −1.92(3) K  sign 0.207(2)  12 s left" */
export function describeProgress({ phase, energy, sign, secondsLeft, elapsedSeconds }: Progress): string {
  const state =
    phase === "warm-up" ? "warming up" : energy ? `E = ${formatEstimate(energy)} K` : "sign not resolved yet";
  const time =
    secondsLeft === undefined ? `${formatDuration(elapsedSeconds)} so far` : `${formatDuration(secondsLeft)} left`;
  return [state, ...(sign ? [`sign ${formatEstimate(sign)}`] : []), time].join("   ");
}
