// Checks energies and signs against their known values.
import type { Settings } from "../../src/config/schema.js";
import { biasSize } from "../../src/methods/biases.js";
import type { Result } from "../../src/run/result/result.js";
import type { Estimate } from "../../src/statistics/ratio.js";
import {
  DIFFUSION,
  FREE_GAS,
  FSWF_14,
  LIQUID_32,
  REFERENCES,
  SOUND_TECHNIQUES,
  type Reference,
} from "../../test/helpers/references.js";
import {
  checkAgreement,
  estimateCell,
  joinAgreements,
  rowName,
  runSeeded,
  type Check,
  type Comparison,
  type Part,
  type Row,
} from "./part.js";

/** The error of an average sign may be at most this fraction of it. */
const MAX_RELATIVE_SIGN_ERROR = 0.12;
/** The error of a technique's energy may be at most this many K. */
const MAX_TECHNIQUE_ERROR = 0.4;

/** Returns the target error in K. The largest FSWF is run only to the reference's own error. */
function targetFor({ settings, energy }: Reference): number {
  return settings.wavefunction === "fswf" && settings.atoms > 38 ? energy.error : 0.01;
}

/** Compares variational energies with those of a separate program. */
export const references: Part = {
  header: ["System", "Energy", "Reference energy", "Paper", "Potential", "Reference potential", "Deviation"],
  checks: () =>
    REFERENCES.map((reference): Check => ({
      name: rowName(reference.settings),
      async run(pool): Promise<Row> {
        const result = await runSeeded(pool, { ...reference.settings, targetError: targetFor(reference) });
        const { energy, potential } = result;
        const { cells, passed } = checkAgreement(
          [result],
          [
            { ours: energy, reference: reference.energy },
            { ours: potential, reference: reference.potential },
          ],
          3 * targetFor(reference),
        );
        const values = [energy, reference.energy, reference.paper, potential, reference.potential];
        return { cells: [...values.map(estimateCell), ...cells], passed };
      },
    })),
};

/** The errors of a diffusion run may be at most this many K. */
const MAX_DIFFUSION_ERRORS = { energy: 0.015, potential: 0.12 };

/** Compares diffusion's energies with those of a separate program. */
export const diffusion: Part = {
  header: ["System", "Energy", "Reference energy", "Potential", "Reference potential", "Deviation"],
  checks: () =>
    Object.values<Reference>(DIFFUSION).map(({ settings, ...known }): Check => ({
      name: rowName(settings),
      async run(pool): Promise<Row> {
        const result = await runSeeded(pool, { ...settings, method: "dmc", walkers: 2, targetError: 0.01 });
        const agreements = (["energy", "potential"] as const).map((name) =>
          checkAgreement([result], [{ ours: result[name], reference: known[name] }], MAX_DIFFUSION_ERRORS[name]),
        );
        const values = [result.energy, known.energy, result.potential, known.potential];
        return joinAgreements(values.map(estimateCell), agreements);
      },
    })),
};

/** The search for a bias must resolve this many K. */
const BIAS_RESOLUTION = 0.01;
const BOSONS = { ...LIQUID_32, method: "dmc", walkers: 2 } as const;

/** Returns the energy with its statistical error alone. The quoted error allows for biases, and would hide them. */
function withNoiseAlone({ energy, biases }: Result): Estimate {
  const allowance = biasSize(biases?.energy);
  return { mean: energy.mean, error: Math.sqrt(energy.error ** 2 - allowance ** 2) };
}

/** Checks that diffusion's energy of bosons depends on neither the guide, the time step nor the population. */
export const diffusionBias: Part = {
  header: ["Against a default run", "Energy", "Default", "Deviation"],
  checks() {
    let defaultRun: Promise<Result> | undefined;
    const others: Settings[] = [{ b: 3.07 }, { timeStep: 0.0004, population: 500 }];
    return others.map((settings): Check => ({
      name: rowName({ ...LIQUID_32, ...settings }),
      async run(pool): Promise<Row> {
        const known = await (defaultRun ??= runSeeded(pool, { ...BOSONS, targetError: BIAS_RESOLUTION / 2 }));
        const result = await runSeeded(pool, { ...BOSONS, ...settings, targetError: 0.007 });
        const { cells, passed } = checkAgreement(
          [result, known],
          [{ ours: withNoiseAlone(result), reference: withNoiseAlone(known) }],
          BIAS_RESOLUTION,
        );
        return { cells: [estimateCell(result.energy), estimateCell(known.energy), ...cells], passed };
      },
    }));
  },
};

/** Compares the FSWF's average signs with those of a separate program. */
export const signs: Part = {
  header: ["System", "Technique", "Sign", "Reference", "Deviation"],
  checks: () =>
    REFERENCES.filter(({ sign }) => sign).map(({ settings, sign }): Check => ({
      name: rowName(settings),
      async run(pool): Promise<Row> {
        // Beyond 14 atoms a naive run takes too long, and auto reports the same sign.
        const technique = settings.atoms > 14 ? "auto" : "naive";
        const result = await runSeeded(pool, { ...settings, technique, sweeps: settings.atoms > 14 ? 3e6 : 1e7 });
        const { cells, passed } = checkAgreement(
          [],
          [{ ours: result.sign, reference: sign }],
          MAX_RELATIVE_SIGN_ERROR * (sign?.mean ?? 0),
        );
        return { cells: [technique, estimateCell(result.sign), estimateCell(sign), ...cells], passed };
      },
    })),
};

/** Checks that every technique gives the free gas's energy and the FSWF's. A dagger marks a run that is not reliable. */
export const techniques: Part = {
  header: ["Technique", "Free gas", "FSWF energy", "FSWF potential", "Deviation"],
  checks: () =>
    SOUND_TECHNIQUES.map((technique): Check => ({
      name: technique,
      async run(pool): Promise<Row> {
        const gas = await runSeeded(pool, { ...FREE_GAS.settings, C: 1.5, technique, sweeps: 5e5 });
        const liquid = await runSeeded(pool, { technique, sweeps: 1.5e6 });
        const comparisons: Comparison[] = [
          { ours: gas.energy, reference: { mean: FREE_GAS.energy, error: 0 } },
          { ours: liquid.energy, reference: FSWF_14.energy },
          { ours: liquid.potential, reference: FSWF_14.potential },
        ];
        const { cells, passed } = checkAgreement([], comparisons, MAX_TECHNIQUE_ERROR);
        const daggers = [gas, liquid, liquid].map(({ reliable }) => (reliable ? "" : " †"));
        return {
          cells: [...comparisons.map(({ ours }, index) => estimateCell(ours) + daggers[index]), ...cells],
          passed,
        };
      },
    })),
};
