// Warnings of settings that have no effect.
import { TWISTS } from "../../config/defaults.js";
import { flagName, SCHEMA, type Config, type ParsedSettings } from "../../config/schema.js";
import { hasShadows, ISOTOPES } from "../../physics/helium.js";
import { totalOf, type Series } from "../../statistics/series.js";
import { techniquesOf } from "../../techniques/combine.js";
import { usefulThreads, type Host } from "../pool.js";

/** Tuned steps have their acceptance within this much. */
const TUNED_WITHIN = 0.03;

function isAcceptanceMet(acceptance: number, series: readonly Series[]): boolean {
  return [
    totalOf(series, "AtomAccepts") / totalOf(series, "AtomMoves"),
    totalOf(series, "ShadowAccepts") / totalOf(series, "ShadowMoves"),
  ].some((share) => Math.abs(share - acceptance) <= TUNED_WITHIN);
}

function idleAcceptance(config: Config, series: readonly Series[]): string[] {
  const { acceptance, atomStep, shadowStep } = config;
  if (acceptance === undefined || (atomStep ?? shadowStep) === undefined) return [];
  if (hasShadows(config) && (atomStep === undefined || shadowStep === undefined)) {
    const [fixed, tuned] = atomStep === undefined ? ["shadow", "atom"] : ["atom", "shadow"];
    return [
      `--acceptance has no effect on the ${fixed}s, since --${fixed}-step is given. It tunes only the ${tuned}s' step.`,
    ];
  }
  // A result's config has the tuned steps beside the acceptance that they have, and is fair input.
  if (isAcceptanceMet(acceptance, series)) return [];
  const steps = hasShadows(config) ? "--atom-step and --shadow-step are" : "--atom-step is";
  return [`--acceptance has no effect, since ${steps} given. Leave it out, or let it tune the steps.`];
}

/** The settings that are not at their defaults, and that the value of another switches off. */
function switchedOff(config: Config): [name: keyof Config, cause: string][] {
  const { b, exponent, c1 = 0, c2, potential, guidePower, guideFloor, guideForm = 1 } = config;
  const usual = ISOTOPES[config.isotope].shadow;
  const isFree = potential === "none";
  const noPotential = "--potential none, since the shadows' pseudopotential is c1 V(c2 s)";
  const cases: [isIdle: boolean, name: keyof Config, cause: string][] = [
    [b === 0 && exponent !== SCHEMA.exponent.byDefault, "exponent", "--b 0"],
    [isFree && c1 !== 0 && c1 !== usual.c1, "c1", noPotential],
    [(isFree || c1 === 0) && c2 !== undefined && c2 !== usual.c2, "c2", isFree ? noPotential : "--c1 0"],
    [guidePower === 0 && guideForm !== 1, "guideForm", "--guide-power 0"],
    [guidePower === 0 && guideFloor !== undefined, "guideFloor", "--guide-power 0"],
  ];
  return cases.filter(([isIdle]) => isIdle).map(([, name, cause]) => [name, cause]);
}

/** A warning for each setting that was given, and that the others leave without effect. */
export function idleSettings(config: Config, series: readonly Series[]): string[] {
  const techniques = techniquesOf(config);
  return [
    ...idleAcceptance(config, series),
    ...switchedOff(config).map(([name, cause]) => `--${flagName(name)} has no effect with ${cause}. Leave it out.`),
    ...(techniques.length > 1 && techniques.includes("naive")
      ? ['naive has no effect beside another --technique. To run them side by side, use "shadow-vmc compare".']
      : []),
  ];
}

/** The same for threads, which are no part of a result: that is the same on any number of them. */
function idleThreads({ threads = 1, walkers = Infinity }: Partial<Config>, host: Host): string[] {
  const useful = usefulThreads(threads, host);
  if (useful < Math.min(threads, walkers))
    return [`--threads has no effect beyond ${useful}, twice the cores that this process may use.`];
  if (threads <= walkers) return [];
  return [`--threads has no effect beyond ${walkers}, one for each walker. Give more --walkers to use them all.`];
}

/** What becomes of the threads and the walkers that were asked for. */
export function notesOnWorkers(settings: Pick<ParsedSettings, "threads" | "walkers" | "twist">, host: Host): string[] {
  const { twist, walkers = Infinity } = settings;
  if (twist !== "average" || walkers >= TWISTS.fewest) return idleThreads(settings, host);
  return [
    `--twist average has a walker for each twist, and needs ${TWISTS.fewest}. So it runs that many, not ${walkers}.`,
    ...idleThreads({ ...settings, walkers: TWISTS.fewest }, host),
  ];
}
