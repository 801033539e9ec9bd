// Adds up techniques to a plan, and refuses those that do not combine.
import { splitList } from "../config/fields.js";
import { flagName, TECHNIQUE_NAMES, type Config, type TechniqueName } from "../config/schema.js";
import { naivePlan, type Plan } from "../model/plan.js";
import { hasPath, hasShadows, hasSignProblem, observes, spinCounts } from "../physics/helium.js";
import { twistOf } from "../physics/twists.js";
import { InputError } from "../support/errors.js";
import { auto, partsOfAuto } from "./auto.js";
import { duet } from "./duet.js";
import { gaussianDeterminant } from "./gaussian-determinant.js";
import { grouping } from "./grouping.js";
import { jsdGuide } from "./jsd-guide.js";
import { naive } from "./naive.js";
import { checkPath } from "./path.js";
import { permutationMoves } from "./permutation-moves.js";
import { quartet } from "./quartet.js";
import { rDomain } from "./r-domain.js";
import { reflections } from "./reflections.js";
import { rsDomain } from "./rs-domain.js";
import { shadowAverage } from "./shadow-average.js";
import type { Technique } from "./technique.js";

export const TECHNIQUES: Record<TechniqueName, Technique> = {
  auto,
  naive,
  "gaussian-determinant": gaussianDeterminant,
  duet,
  quartet,
  "permutation-moves": permutationMoves,
  reflections,
  "r-domain": rDomain,
  "rs-domain": rsDomain,
  grouping,
  "jsd-guide": jsdGuide,
  "shadow-average": shadowAverage,
};

/** Layers × atoms²: about a gigabyte of cached pairs and inverses for each thread. */
const MOST_PAIRS = 1e8;

export function techniquesOf({ technique }: Pick<Config, "technique">): TechniqueName[] {
  return splitList(technique) as TechniqueName[];
}

function refuse(message: string): never {
  throw new InputError(message, "technique");
}

function checkTechnique(name: TechniqueName, chosen: readonly TechniqueName[], config: Config): void {
  const { scope, permutes, needsRealSign, needs, excludes } = TECHNIQUES[name];
  const { wavefunction } = config;
  if (name === "auto" && chosen.length > 1)
    refuse(
      "--technique auto makes its own choices and combines with nothing. Give auto alone, or leave it out of the list.",
    );
  if (scope === "fswf" && !hasSignProblem(config))
    refuse(
      `${name} works on the sign of the shadows' determinant, and ${wavefunction} has none. Use --wavefunction fswf, or --technique auto.`,
    );
  if (scope === "shadows" && !hasShadows(config))
    refuse(
      `${name} works on shadows, and ${wavefunction} has none. Use --wavefunction swf, aswf or fswf, or --technique auto.`,
    );
  if (needsRealSign && hasSignProblem(config) && twistOf(config))
    refuse(`${name} does not work at a twist: ${needsRealSign}. Use --technique auto, or leave out --twist.`);
  if (permutes && Math.min(...spinCounts(config)) < 2)
    refuse(`${name} exchanges two atoms of one spin, and there is only one. Use more --atoms.`);
  if (needs && !chosen.includes(needs.technique))
    refuse(`${name} alone is biased: ${needs.because}. Add it: --technique ${needs.technique},${config.technique}.`);
  for (const other of chosen) {
    const reason = excludes?.[other];
    if (reason) refuse(`${name} does not combine with ${other}: ${reason}. Leave one of them out.`);
  }
}

/** Whether a config's techniques take a setting that only some do. */
export function readsSetting(config: Config, setting: string): boolean {
  return techniquesOf(config)
    .flatMap((name) => (name === "auto" ? partsOfAuto(config) : TECHNIQUES[name]))
    .some(({ settings }) => settings?.some((name) => name === setting));
}

function checkSettings(config: Config): void {
  for (const owner of TECHNIQUE_NAMES) {
    for (const setting of TECHNIQUES[owner].settings ?? []) {
      if (config[setting as keyof Config] === undefined || readsSetting(config, setting)) continue;
      const problem = `--${flagName(setting)} has no effect on ${config.wavefunction} with --technique ${config.technique}.`;
      throw new InputError(`${problem} Leave it out, or use --technique ${owner}.`, setting);
    }
  }
}

function hasPlainShadows({ springs, copies, reflect, shadowDomain }: Plan): boolean {
  return springs.every((kind) => kind === "Spring") && copies === 1 && !reflect && !shadowDomain;
}

/** Adds up the config's techniques. A combination that would be biased or meaningless is refused. */
export function planFor(config: Config): Plan {
  const chosen = techniquesOf(config);
  if (hasPath(config)) checkPath(config, naivePlan());
  for (const name of chosen) checkTechnique(name, chosen, config);
  checkSettings(config);
  const plan = naivePlan();
  for (const name of chosen) TECHNIQUES[name].apply(plan, config);
  if (observes(config, "nk") && !hasPlainShadows(plan))
    refuse(
      `--observables nk takes each atom's own shadow along, which ${config.technique} does not allow. Use --technique auto.`,
    );
  if (hasShadows(config) && (1 + 2 * plan.copies) * config.atoms * config.atoms > MOST_PAIRS) {
    const most = Math.floor((MOST_PAIRS / config.atoms / config.atoms - 1) / 2);
    throw new InputError(
      `${plan.copies} copies of ${config.atoms} shadows need too much memory. Use --shadow-copies ${most} or fewer.`,
      "shadowCopies",
    );
  }
  return plan;
}

export function caveatsOf(config: Config): string[] {
  return techniquesOf(config).flatMap((name) => TECHNIQUES[name].caveat ?? []);
}

export function canBeReliable(config: Config): boolean {
  return !techniquesOf(config).some((name) => TECHNIQUES[name].unreliable);
}
