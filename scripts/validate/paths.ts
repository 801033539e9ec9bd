// Checks the path integral's energies, and the momentum distribution.
import type { Settings } from "../../src/config/schema.js";
import type { Result } from "../../src/run/result/result.js";
import { DIFFUSION, LIQUID_32, REFERENCES } from "../../test/helpers/references.js";
import {
  checkAgreement,
  estimateCell,
  joinAgreements,
  rowName,
  runSeeded,
  type Check,
  type Part,
  type Row,
} from "./part.js";

/** A path's errors may be at most this many K. */
const MAX_ERRORS = { energy: 0.015, potential: 0.12, kinetic: 1 };
/** The comparison of different ends must resolve this difference in the condensate fraction. */
const CONDENSATE_RESOLUTION = 0.004;
/** These wave functions stand at the ends of a path. The result must not depend on them. */
const DEFAULT_ENDS: Settings = { correlations: "optimized" };
const OTHER_ENDS: Settings[] = [{ wavefunction: "swf" }, { wavefunction: "jastrow", b: 3.07 }];

/** Compares paths that have different ends with diffusion. The two methods share no propagator. */
export const paths: Part = {
  header: ["System", "Energy", "Diffusion energy", "Potential", "Diffusion potential", "Deviation"],
  checks: () =>
    [LIQUID_32, DIFFUSION.film30.settings].flatMap((settings) => {
      const common = { ...settings, walkers: 2, targetError: settings.atoms === 30 ? 0.005 : 0.01 };
      let diffusionRun: Promise<Result> | undefined;
      return [DEFAULT_ENDS, ...OTHER_ENDS].map((ends): Check => ({
        name: rowName({ ...settings, ...ends }),
        async run(pool): Promise<Row> {
          const exact = await (diffusionRun ??= runSeeded(pool, { ...common, method: "dmc" }));
          const path = await runSeeded(pool, { ...common, ...ends, method: "pigs" });
          const names = ["energy", "potential"] as const;
          const row = joinAgreements(
            names.flatMap((name) => [estimateCell(path[name]), estimateCell(exact[name])]),
            names.map((name) =>
              checkAgreement([path, exact], [{ ours: path[name], reference: exact[name] }], MAX_ERRORS[name]),
            ),
          );
          return { ...row, passed: row.passed && !path.upperBound };
        },
      }));
    }),
};

/** Checks the condensate against a known one, and that n(k) sums to the number of atoms and to the kinetic energy. */
function checkMomenta(result: Result, known: Result["condensate"], maxError: number): Row {
  const { condensate, nk, kinetic, config } = result;
  if (!condensate || !nk) throw new Error("The run has no n(k).");
  return joinAgreements([condensate, known, nk.atoms, nk.kinetic, kinetic].map(estimateCell), [
    checkAgreement([result], [{ ours: condensate, reference: known }], maxError),
    checkAgreement([], [{ ours: nk.atoms, reference: { mean: config.atoms, error: 0 } }], config.atoms / 50),
    checkAgreement([], [{ ours: nk.kinetic, reference: kinetic }], MAX_ERRORS.kinetic),
  ]);
}

/** Compares the condensate with a separate program's, and between paths that have different ends. */
export const condensate: Part = {
  header: ["System", "Condensate", "Reference", "Atoms from nk", "Kinetic from nk", "Kinetic", "Deviation"],
  checks: () => [
    ...REFERENCES.filter((reference) => reference.condensate).map(({ settings, condensate: known }): Check => ({
      name: rowName(settings),
      run: async (pool) =>
        checkMomenta(await runSeeded(pool, { ...settings, observables: "nk", sweeps: 8e5 }), known, 0.001),
    })),
    {
      name: "jastrow, 16 atoms, b 3.07, method pigs, against swf",
      async run(pool): Promise<Row> {
        const common = { method: "pigs", atoms: 16, observables: "nk", walkers: 2, sweeps: 3e5 } as const;
        const [shadows, poor] = await Promise.all(OTHER_ENDS.map((ends) => runSeeded(pool, { ...common, ...ends })));
        return checkMomenta(poor, shadows.condensate, CONDENSATE_RESOLUTION / 2);
      },
    },
  ],
};
