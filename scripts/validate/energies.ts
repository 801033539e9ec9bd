import type { Settings } from "../../src/config/schema.js";
import { biasSize } from "../../src/run/biases.js";
import type { Pool } from "../../src/run/pool.js";
import type { Result } from "../../src/run/result/result.js";
import { runIn } from "../../src/run/run.js";
import { SMALLEST_ERROR, type Estimate } from "../../src/statistics/ratio.js";
import { formatEstimate } from "../../src/support/format.js";
import {
  DIFFUSION,
  FREE_GAS,
  FSWF_14,
  LIQUID_32,
  REFERENCES,
  SOUND_TECHNIQUES,
  type Reference,
} from "../../test/helpers/references.js";
import { nameOf, type Check, type Part, type Row } from "./part.js";

/** In combined standard errors. */
export const ALLOWED = 4;
/** Of the error of a sign, as a share of it. */
const SIGN_CEILING = 0.12;
/** In K. */
const TECHNIQUE_CEILING = 0.4;

export function runSeeded(pool: Pool, settings: Settings): Promise<Result> {
  return runIn(pool, { seed: 1, walkers: 4, ...settings });
}

/** The largest deviation among pairs of ours and the known. An error of ours above the ceiling fails too. */
export function judge(
  results: readonly Result[],
  pairs: readonly [Estimate, Estimate | undefined][],
  ceiling: number,
): Row {
  const deviations = pairs.flatMap(([ours, known]) =>
    known ? Math.abs(ours.mean - known.mean) / (Math.hypot(ours.error, known.error) || SMALLEST_ERROR) : [],
  );
  const largest = Math.max(...deviations);
  return {
    cells: deviations.length > 0 ? [`${largest.toFixed(1)} σ`] : [],
    passed:
      largest <= ALLOWED && pairs.every(([ours]) => ours.error <= ceiling) && results.every(({ reliable }) => reliable),
  };
}

export const shown = (estimate: Estimate | undefined): string => (estimate ? formatEstimate(estimate) : "");

/** In K. The largest FSWF is run only to the reference's own error. */
function targetFor({ settings, energy }: Reference): number {
  return settings.wavefunction === "fswf" && settings.atoms > 38 ? energy.error : 0.01;
}

export const references: Part = {
  header: ["System", "Energy", "Reference energy", "Paper", "Potential", "Reference potential", "Deviation"],
  checks: () =>
    REFERENCES.map((reference): Check => ({
      name: nameOf(reference.settings),
      async run(pool): Promise<Row> {
        const result = await runSeeded(pool, { ...reference.settings, targetError: targetFor(reference) });
        const { energy, potential } = result;
        const { cells, passed } = judge(
          [result],
          [
            [energy, reference.energy],
            [potential, reference.potential],
          ],
          3 * targetFor(reference),
        );
        const values = [energy, reference.energy, reference.paper, potential, reference.potential];
        return { cells: [...values.map(shown), ...cells], passed };
      },
    })),
};

/** In K. */
const DIFFUSION_CEILING = { energy: 0.015, potential: 0.12 };

export const diffusion: Part = {
  header: ["System", "Energy", "Reference energy", "Potential", "Reference potential", "Deviation"],
  checks: () =>
    Object.values<Reference>(DIFFUSION).map(({ settings, ...known }): Check => ({
      name: nameOf(settings),
      async run(pool): Promise<Row> {
        const result = await runSeeded(pool, { ...settings, method: "dmc", walkers: 2, targetError: 0.01 });
        const rows = (["energy", "potential"] as const).map((name) =>
          judge([result], [[result[name], known[name]]], DIFFUSION_CEILING[name]),
        );
        const values = [result.energy, known.energy, result.potential, known.potential];
        return {
          cells: [...values.map(shown), rows.flatMap(({ cells }) => cells).join(", ")],
          passed: rows.every(({ passed }) => passed),
        };
      },
    })),
};

/** In K. */
const SAME_ENERGY = 0.01;
const BOSONS = { ...LIQUID_32, method: "dmc", walkers: 2 } as const;

/** The energy without the allowance that its error has for biases, since those are what this part looks for. */
function withNoiseAlone({ energy, biases }: Result): Estimate {
  const allowance = biasSize(biases?.energy);
  return { mean: energy.mean, error: Math.sqrt(energy.error ** 2 - allowance ** 2) };
}

/** What a default run of bosons must not depend on. */
export const unbiased: Part = {
  header: ["Against a default run", "Energy", "Default", "Deviation"],
  checks() {
    let usual: Promise<Result> | undefined;
    const others: Settings[] = [{ b: 3.07 }, { timeStep: 0.0004, population: 500 }];
    return others.map((settings): Check => ({
      name: nameOf({ ...LIQUID_32, ...settings }),
      async run(pool): Promise<Row> {
        const known = await (usual ??= runSeeded(pool, { ...BOSONS, targetError: SAME_ENERGY / 2 }));
        const result = await runSeeded(pool, { ...BOSONS, ...settings, targetError: 0.007 });
        const { cells, passed } = judge(
          [result, known],
          [[withNoiseAlone(result), withNoiseAlone(known)]],
          SAME_ENERGY,
        );
        return { cells: [shown(result.energy), shown(known.energy), ...cells], passed };
      },
    }));
  },
};

export const signs: Part = {
  header: ["System", "Technique", "Sign", "Reference", "Deviation"],
  checks: () =>
    REFERENCES.filter(({ sign }) => sign).map(({ settings, sign }): Check => ({
      name: nameOf(settings),
      async run(pool): Promise<Row> {
        // Beyond 14 atoms a naive run takes too long, and auto reports the same sign.
        const technique = settings.atoms > 14 ? "auto" : "naive";
        const result = await runSeeded(pool, { ...settings, technique, sweeps: settings.atoms > 14 ? 3e6 : 1e7 });
        const { cells, passed } = judge([], [[result.sign, sign]], SIGN_CEILING * (sign?.mean ?? 0));
        return { cells: [technique, shown(result.sign), shown(sign), ...cells], passed };
      },
    })),
};

export const techniques: Part = {
  header: ["Technique", "Free gas", "FSWF energy", "FSWF potential", "Deviation"],
  checks: () =>
    SOUND_TECHNIQUES.map((technique): Check => ({
      name: technique,
      async run(pool): Promise<Row> {
        const gas = await runSeeded(pool, { ...FREE_GAS.settings, C: 1.5, technique, sweeps: 5e5 });
        const liquid = await runSeeded(pool, { technique, sweeps: 1.5e6 });
        const pairs: [Estimate, Estimate][] = [
          [gas.energy, { mean: FREE_GAS.energy, error: 0 }],
          [liquid.energy, FSWF_14.energy],
          [liquid.potential, FSWF_14.potential],
        ];
        const { cells, passed } = judge([], pairs, TECHNIQUE_CEILING);
        const doubts = [gas, liquid, liquid].map(({ reliable }) => (reliable ? "" : " †"));
        return { cells: [...pairs.map(([ours], index) => shown(ours) + doubts[index]), ...cells], passed };
      },
    })),
};
