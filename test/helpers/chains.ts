// Lists runs that must be called unreliable, and runs that must not. `npm test` makes some of them with one seed, and
// `npm run validate` makes them all with several.
import type { Settings } from "../../src/config/schema.js";

/** A reason why a run is unreliable. One of the run's warnings must match `says`. */
interface Cause {
  name: string;
  says: RegExp;
}

const cause = (name: string, says: RegExp): Cause => ({ name, says });
const JAMMED_SHADOWS = cause("shadows jammed", /shadows are frozen.*More sweeps will not.*--c[12]/);
const GLASS = cause("glass", /are frozen.*--start (hcp or fcc|bcc)/);
const JAMMED_ATOMS = cause("atoms jammed", /are frozen.*lower --b/);
const BAD_ATOM_STEP = cause("atoms' step", /atoms hardly move.*Leave out --(atom-step|acceptance)/);
const BAD_SHADOW_STEP = cause("shadows' step", /shadows hardly move.*Leave out --shadow-step/);
const STUCK_SHADOW_CRYSTAL = cause("crystal of shadows stuck", /shadows are not in equilibrium.*--c2/);
const STIFF_SPRINGS = cause("stiff springs", /Lower --C|independent configurations|warm-up .* limit/);
const RARE_SIGN_CHANGES = cause("sign changes rarely", /sign changes too rarely|sign.* not resolved|R̂ of the sign/);
const UNRESOLVED_SIGN = cause("no sign", /sign.* not resolved/);
const SMALL_BOX = cause("box", /too small for its tail/);
const MELTED_CRYSTAL = cause("melted", /crystal has melted/);
const SHORT_RUN = cause("too short", /times longer/);
const FEW_MEASUREMENTS = cause("few measurements", /too few measurements of S\(k\)/);

const SWF = { wavefunction: "swf", atoms: 32 } as const;
const JASTROW = { wavefunction: "jastrow", atoms: 32 } as const;
const SOLID = { ...SWF, start: "fcc", density: 0.0329, c1: 0.14, C: 1 } as const;
const DOMAINS = { density: 0.019, b: 2.7, C: 0.8, technique: "gaussian-determinant,rs-domain" } as const;

/** These values come from a run of 6e6 sweeps. */
const DOMAINS_ANSWER = { energy: { mean: -1.61, error: 0.05 }, sign: { mean: 0.45, error: 0.02 } };

/** These runs must be called unreliable. A borderline one, which some seeds get right, also lists the right answer. */
export const BROKEN: [cause: Cause, settings: Settings, answer?: typeof DOMAINS_ANSWER][] = [
  [JAMMED_SHADOWS, { ...SWF, c2: 0.6, sweeps: 1e5, walkers: 32 }],
  [JAMMED_SHADOWS, { ...SWF, c2: 0.3, sweeps: 4e4, walkers: 1, seed: 4 }],
  [JAMMED_SHADOWS, { ...SWF, c2: 0.7, sweeps: 2e4, walkers: 4 }],
  [JAMMED_SHADOWS, { ...SWF, atoms: 16, c2: 0.5, sweeps: 25600, walkers: 256 }],
  [JAMMED_SHADOWS, { ...SWF, c1: 1.5, sweeps: 2e4, walkers: 16 }],
  [JAMMED_SHADOWS, { ...SWF, c2: 0.6, technique: "naive", sweeps: 2e4, walkers: 16 }],
  [JAMMED_SHADOWS, { wavefunction: "aswf", b: 2.751, c1: 0.3439, c2: 0.6989, C: 0.3608, sweeps: 64000, walkers: 16 }],
  [JAMMED_SHADOWS, { c2: 0.55, sweeps: 4e4, walkers: 16 }],
  [JAMMED_SHADOWS, { c2: 0.55, technique: "gaussian-determinant", sweeps: 2e4, walkers: 2 }],
  [GLASS, { ...SWF, density: 0.05, sweeps: 4e4, walkers: 1, seed: 2 }],
  [GLASS, { ...SWF, atoms: 50, density: 0.045, sweeps: 2e4, walkers: 16 }],
  [JAMMED_SHADOWS, { ...SWF, start: "fcc", c2: 0.3, sweeps: 8000, walkers: 4 }],
  [GLASS, { wavefunction: "aswf", atoms: 38, density: 0.04, sweeps: 1e4, walkers: 2 }],
  [JAMMED_ATOMS, { ...JASTROW, atoms: 40, b: 5, exponent: 9, sweeps: 2e4, walkers: 16 }],
  [BAD_ATOM_STEP, { ...JASTROW, atomStep: 0.002, sweeps: 4e4, walkers: 16 }],
  [BAD_ATOM_STEP, { ...JASTROW, atomStep: 0.02, sweeps: 4e4, walkers: 1 }],
  [BAD_ATOM_STEP, { ...SWF, atomStep: 0.005, sweeps: 2e4, walkers: 64 }],
  [BAD_ATOM_STEP, { wavefunction: "jsd", atomStep: 0.003, sweeps: 2e4, walkers: 32 }],
  [BAD_ATOM_STEP, { ...SOLID, atomStep: 0.002, sweeps: 2e4, walkers: 16 }],
  [BAD_ATOM_STEP, { ...SOLID, atomStep: 100, sweeps: 4000, walkers: 16 }],
  [BAD_SHADOW_STEP, { ...SWF, shadowStep: 0.001, sweeps: 2e4, walkers: 16 }],
  [BAD_SHADOW_STEP, { ...SOLID, shadowStep: 0.001, sweeps: 2e4, walkers: 16 }],
  [BAD_SHADOW_STEP, { ...SOLID, shadowStep: 0.004, sweeps: 2e4, walkers: 1 }],
  [BAD_SHADOW_STEP, { technique: "naive", shadowStep: 0.005, sweeps: 4e4, walkers: 4 }],
  [STUCK_SHADOW_CRYSTAL, { ...SWF, start: "fcc", c2: 0.5, sweeps: 2e4, walkers: 16 }],
  [STIFF_SPRINGS, { ...SWF, C: 100, technique: "naive", sweeps: 2e4, walkers: 4 }],
  [RARE_SIGN_CHANGES, { ...DOMAINS, sweeps: 2.5e5, walkers: 4, seed: 11 }, DOMAINS_ANSWER],
  [RARE_SIGN_CHANGES, { ...DOMAINS, sweeps: 2e4, walkers: 64 }],
  [RARE_SIGN_CHANGES, { ...DOMAINS, C: 1.5, sweeps: 3e4, walkers: 1 }],
  [UNRESOLVED_SIGN, { atoms: 54, technique: "naive", sweeps: 1e4, walkers: 16 }],
  [SMALL_BOX, { ...JASTROW, atoms: 1, sweeps: 1e4, walkers: 4 }],
  [SMALL_BOX, { ...JASTROW, atoms: 2, sweeps: 1e4, walkers: 16 }],
  [SMALL_BOX, { wavefunction: "jsd", atoms: 2, sweeps: 1e4, walkers: 4 }],
  [SMALL_BOX, { ...SOLID, atoms: 4, sweeps: 1e4, walkers: 4 }],
  [SHORT_RUN, { ...SWF, sweeps: 200, walkers: 1 }],
  [SHORT_RUN, { ...SWF, density: 0.028, sweeps: 2000, walkers: 2 }],
  [SHORT_RUN, { ...SWF, start: "fcc", c2: 0.6, sweeps: 4e4, walkers: 1 }],
  [MELTED_CRYSTAL, { ...SWF, start: "fcc", sweeps: 4e4, walkers: 4 }],
  [MELTED_CRYSTAL, { ...SWF, start: "hcp", atoms: 48, density: 0.029, sweeps: 4e5, walkers: 4 }],
  [FEW_MEASUREMENTS, { ...JASTROW, observables: "sk", sweeps: 2000, walkers: 1 }],
];

/** These variational runs must be called reliable. */
export const SOUND: Settings[] = [
  { ...JASTROW, sweeps: 2e4, walkers: 1 },
  { ...JASTROW, sweeps: 6400, walkers: 64 },
  { ...JASTROW, atoms: 16, sweeps: 25600, walkers: 256 },
  { ...JASTROW, observables: "gr,sk", sweeps: 2e4, walkers: 4 },
  { ...SWF, sweeps: 4e4, walkers: 1 },
  { ...SWF, sweeps: 4e4, walkers: 4 },
  { ...SWF, sweeps: 2e4, walkers: 16 },
  { ...SWF, sweeps: 12800, walkers: 64 },
  { ...SWF, technique: "naive", sweeps: 32000, walkers: 64 },
  { ...SWF, density: 0.026, sweeps: 4e4, walkers: 4 },
  { ...SOLID, sweeps: 4e4, walkers: 1 },
  { ...SOLID, sweeps: 2e4, walkers: 16 },
  { ...SOLID, sweeps: 12800, walkers: 64 },
  { ...SWF, start: "fcc", density: 0.05, sweeps: 4e4, walkers: 1 },
  { ...SOLID, atoms: 108, sweeps: 1e4, walkers: 4 },
  { wavefunction: "jsd", sweeps: 2e4, walkers: 4 },
  { wavefunction: "jsd", atoms: 19, polarized: true, sweeps: 12800, walkers: 64 },
  { wavefunction: "jsd", b: 0, potential: "none", sweeps: 2000, walkers: 4 },
  { wavefunction: "aswf", sweeps: 4e4, walkers: 2 },
  { wavefunction: "aswf", sweeps: 32000, walkers: 64 },
  { wavefunction: "network", atoms: 38, sweeps: 2000, walkers: 2 },
  { wavefunction: "network", isotope: "he4", sweeps: 6400, walkers: 64 },
  { sweeps: 2e5, walkers: 1 },
  { sweeps: 2e5, walkers: 16 },
  { sweeps: 1e5, walkers: 64 },
  { C: 2, sweeps: 1e5, walkers: 4 },
  { technique: "naive", sweeps: 2e5, walkers: 4 },
  { technique: "naive", sweeps: 2e5, walkers: 64 },
];

const HELIUM_4 = { isotope: "he4", walkers: 4 } as const;

/** These runs of diffusion and of path integrals must be called reliable. Each takes a few CPU seconds, far less than the default 30. */
export const SOUND_EXACT: Settings[] = [
  { ...HELIUM_4, method: "dmc", atoms: 16, sweeps: 2e6 },
  { ...HELIUM_4, method: "dmc", atoms: 32, observables: "gr,sk", sweeps: 1.6e6 },
  { ...HELIUM_4, method: "dmc", atoms: 16, start: "triangular", density: 0.08, sweeps: 3e6 },
  { ...HELIUM_4, method: "dmc", atoms: 32, start: "fcc", density: 0.0329, sweeps: 1.6e6 },
  { ...HELIUM_4, method: "dmc", atoms: 12, mass: 1, density: 0.01, sweeps: 2e6 },
  { method: "dmc", walkers: 4, sweeps: 2e6 },
  { ...HELIUM_4, method: "pigs", atoms: 16, sweeps: 3e4 },
  { ...HELIUM_4, method: "pigs", atoms: 32, observables: "gr,sk", sweeps: 2.4e4 },
  { ...HELIUM_4, method: "pigs", atoms: 16, start: "triangular", density: 0.08, sweeps: 2e4 },
  { ...HELIUM_4, method: "pigs", atoms: 32, start: "fcc", density: 0.0329, sweeps: 1.2e4 },
  { ...HELIUM_4, method: "pigs", atoms: 12, mass: 1, density: 0.01, sweeps: 3e4 },
  { ...HELIUM_4, method: "pigs", atoms: 16, dimensions: 2, density: 0.05, sweeps: 2.4e4 },
];
