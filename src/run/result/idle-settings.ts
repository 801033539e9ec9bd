// Warns of settings that were given and that have no effect.
import { SCHEMA, type Config } from "../../config/schema.js";
import { techniquesOf } from "../../methods/index.js";
import { flagName } from "../../settings/setting.js";
import { columnTotal, type Series } from "../../statistics/series.js";
import { formOf, SIMPLE_PARAMETERS } from "../../wavefunctions/forms.js";

/** Tuned steps come at least this near to the acceptance that they were tuned for. */
const ACCEPTANCE_TOLERANCE = 0.03;

function isAcceptanceMet(acceptance: number, series: readonly Series[]): boolean {
  return [
    columnTotal(series, "AtomAccepts") / columnTotal(series, "AtomMoves"),
    columnTotal(series, "ShadowAccepts") / columnTotal(series, "ShadowMoves"),
  ].some((share) => Math.abs(share - acceptance) <= ACCEPTANCE_TOLERANCE);
}

function idleAcceptance(config: Config, series: readonly Series[]): string[] {
  const { acceptance, atomStep, shadowStep } = config;
  if (acceptance === undefined || (atomStep ?? shadowStep) === undefined) return [];
  if (formOf(config).hasShadows && (atomStep === undefined || shadowStep === undefined)) {
    const [fixed, tuned] = atomStep === undefined ? ["shadow", "atom"] : ["atom", "shadow"];
    return [
      `--acceptance has no effect on the ${fixed}s, since --${fixed}-step is given. It tunes only the ${tuned}s' step.`,
    ];
  }
  // A result's config has the tuned steps beside the acceptance that they have, and is fair input.
  if (isAcceptanceMet(acceptance, series)) return [];
  const steps = formOf(config).hasShadows ? "--atom-step and --shadow-step are" : "--atom-step is";
  return [`--acceptance has no effect, since ${steps} given. Leave it out, or let it tune the steps.`];
}

/** Lists the settings that are not at their defaults, and that the value of another setting switches off. */
function switchedOff(config: Config): [name: keyof Config, cause: string][] {
  const { b, exponent, c1 = 0, c2, potential, guidePower, guideFloor, guideForm = 1 } = config;
  const usual = SIMPLE_PARAMETERS[config.isotope].shadow;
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

/** Returns a warning for each setting that was given, and that the others leave without effect. */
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
