import type { Settings } from "../../src/config/schema.js";
import type { Result } from "../../src/run/result/result.js";
import { DIFFUSION, LIQUID_32, REFERENCES } from "../../test/helpers/references.js";
import { judge, runSeeded, shown } from "./energies.js";
import { nameOf, type Check, type Part, type Row } from "./part.js";

/** In K. */
const CEILING = { energy: 0.015, potential: 0.12, kinetic: 1 };
/** By how much the condensate may differ between ends. */
const SAME_CONDENSATE = 0.004;
const ENDS: Settings[] = [{ wavefunction: "swf" }, { wavefunction: "jastrow", b: 3.07 }];
const USUAL: Settings = { correlations: "optimized" };

export function together(values: string[], rows: Row[]): Row {
  return {
    cells: [...values, rows.flatMap(({ cells }) => cells).join(", ")],
    passed: rows.every(({ passed }) => passed),
  };
}

/** Two methods that share no propagator. */
export const paths: Part = {
  header: ["System", "Energy", "Diffusion energy", "Potential", "Diffusion potential", "Deviation"],
  checks: () =>
    [LIQUID_32, DIFFUSION.film30.settings].flatMap((settings) => {
      const common = { ...settings, walkers: 2, targetError: settings.atoms === 30 ? 0.005 : 0.01 };
      let diffusing: Promise<Result> | undefined;
      return [USUAL, ...ENDS].map((ends): Check => ({
        name: nameOf({ ...settings, ...ends }),
        async run(pool): Promise<Row> {
          const exact = await (diffusing ??= runSeeded(pool, { ...common, method: "dmc" }));
          const path = await runSeeded(pool, { ...common, ...ends, method: "pigs" });
          const names = ["energy", "potential"] as const;
          const row = together(
            names.flatMap((name) => [shown(path[name]), shown(exact[name])]),
            names.map((name) => judge([path, exact], [[path[name], exact[name]]], CEILING[name])),
          );
          return { ...row, passed: row.passed && !path.upperBound };
        },
      }));
    }),
};

function judgeMomenta(result: Result, known: Result["condensate"], ceiling: number): Row {
  const { condensate, nk, kinetic, config } = result;
  if (!condensate || !nk) throw new Error("The run has no n(k).");
  return together([condensate, known, nk.atoms, nk.kinetic, kinetic].map(shown), [
    judge([result], [[condensate, known]], ceiling),
    judge([], [[nk.atoms, { mean: config.atoms, error: 0 }]], config.atoms / 50),
    judge([], [[nk.kinetic, kinetic]], CEILING.kinetic),
  ]);
}

export const condensate: Part = {
  header: ["System", "Condensate", "Reference", "Atoms from nk", "Kinetic from nk", "Kinetic", "Deviation"],
  checks: () => [
    ...REFERENCES.filter((reference) => reference.condensate).map(({ settings, condensate: known }): Check => ({
      name: nameOf(settings),
      run: async (pool) =>
        judgeMomenta(await runSeeded(pool, { ...settings, observables: "nk", sweeps: 8e5 }), known, 0.001),
    })),
    {
      name: "jastrow, 16 atoms, b 3.07, method pigs, against swf",
      async run(pool): Promise<Row> {
        const common = { method: "pigs", atoms: 16, observables: "nk", walkers: 2, sweeps: 3e5 } as const;
        const [shadows, poor] = await Promise.all(ENDS.map((ends) => runSeeded(pool, { ...common, ...ends })));
        return judgeMomenta(poor, shadows.condensate, SAME_CONDENSATE / 2);
      },
    },
  ],
};
