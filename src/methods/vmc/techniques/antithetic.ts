// The paper's antithetic variates. Each pairs a configuration of the shadows with others that tend to have the opposite sign.
import { InputError } from "../../../support/errors.js";
import { fermiSeaOf } from "../../../system/fermi-sea.js";
import { WRAPS_SHADOWS, wrapShadows, type Technique } from "./technique.js";

/** The Gaussian matrix damps a wave by exp(−k²/4C). Beyond this exponent at k_F, it is too near singular for single precision. */
const MAX_DAMPING = 4;

/** Sums the springs over all permutations of like spins. Ξ becomes the determinant GD(R, S), and its sign joins the weight. */
export const gaussianDeterminant: Technique = {
  scope: "signed",
  needsRealSign: WRAPS_SHADOWS,
  excludes: {
    duet: "the determinant already holds the exchanged term",
    quartet: "the determinant already holds the exchanged terms",
    "permutation-moves": "an exchange of shadows changes nothing once all permutations are summed",
  },
  caveat:
    "The Gaussian determinant's local energy diverges at its nodes, so it has no finite variance. The divergence is only logarithmic: the error bar is slightly optimistic.",
  apply(plan, { system, waveFunction }): void {
    const softest = Math.ceil((1000 * fermiSeaOf(system).fermiSquared) / (4 * MAX_DAMPING)) / 1000;
    if ((waveFunction.parameters.C ?? 0) < softest) {
      throw new InputError(
        `The Gaussian determinant loses its digits with so soft a spring. Use --C ${softest} or more, or --technique auto.`,
        "C",
      );
    }
    plan.springs = ["GaussianDeterminant", "GaussianDeterminant"];
  },
};

/** The left side integrates Γ(S) + Γ(PS) for one exchange P of like spins, and is drawn from √|Γ(S) Γ(PS)|. */
export const duet: Technique = {
  scope: "signed",
  needsRealSign: WRAPS_SHADOWS,
  permutes: true,
  excludes: {
    quartet: "quartet is duet on both sides",
    "permutation-moves": "that move balances the plain spring, not the root of two",
    reflections: "each replaces the weight by its own pair of terms",
    "shadow-average": "each replaces the sampled density by its own",
  },
  caveat:
    "The weights of duet and quartet grow exponentially as the exchanged atoms part, so no run sees their full variance: the error bar is too small by an unknown factor. Use --technique auto for a number.",
  unreliable: true,
  apply(plan): void {
    plan.springs[0] = "PairedSpring";
  },
};

/** Applies duet on both sides, which makes four terms in all. */
export const quartet: Technique = {
  ...duet,
  excludes: { ...duet.excludes, quartet: undefined },
  apply(plan): void {
    plan.springs = ["PairedSpring", "PairedSpring"];
  },
};

/** After each measurement, each side tries to exchange two shadows of like spin, which it chooses by their springs. */
export const permutationMoves: Technique = {
  scope: "signed",
  needsRealSign: WRAPS_SHADOWS,
  permutes: true,
  excludes: { "shadow-average": "that move balances one set of shadows, not a sum of them" },
  apply(plan): void {
    plan.exchange = true;
    wrapShadows(plan);
  },
};

/** Each side's weight is (Γ(S) + Γ(S′)) / |Γ(S)|, where S′ = 2R − S are the shadows reflected through their atoms. */
export const reflections: Technique = {
  scope: "shadows",
  excludes: {
    "rs-domain": "reflected shadows leave the domain",
    "shadow-average": "a reflected term is weighed against one set of shadows, not a sum of them",
  },
  caveat:
    "The reflected term's weight diverges wherever Γ(R, S) vanishes, so it has no finite variance: rare large terms may be missing from the error bar.",
  apply(plan): void {
    plan.reflect = true;
  },
};

/** Refuses every move that changes the sign of SD(R). ψ² is symmetric, so the domain of either sign gives the whole integral. */
export const rDomain: Technique = {
  scope: "signed",
  needsRealSign: "a complex determinant has no domains of one sign",
  excludes: { "rs-domain": "rs-domain already holds the atoms to their domain" },
  apply(plan): void {
    plan.atomDomain = true;
    plan.tracksDeterminant = true;
  },
};

/** Holds the atoms to one sign of SD(R), and the shadows to one sign of SD(S). */
export const rsDomain: Technique = {
  scope: "signed",
  needsRealSign: rDomain.needsRealSign,
  needs: {
    technique: "gaussian-determinant",
    because: "the shadows' two domains give the same integral only when their permutations are summed",
  },
  excludes: { "shadow-average": "the copies' moves know no domain" },
  apply(plan, calculation): void {
    rDomain.apply(plan, calculation);
    plan.shadowDomain = true;
  },
};
