// Every setting, and the types that follow from them.
import { OBSERVABLE_NAMES } from "../model/estimators/list.js";
import { MOVABLE_NAMES, PARAMETERS, type ParameterName, type Parameters } from "../model/factors/list.js";
import { ISOTOPES, WAVE_FUNCTIONS, type IsotopeName, type System, type WaveFunctionName } from "../physics/helium.js";
import { latticeNamed, LATTICES, ownBox, type LatticeName } from "../physics/lattices.js";
import { LONGEST_PROJECTION, TIME_STEP_LIMITS, usualProjectionTime, usualTimeStep } from "../physics/path.js";
import { POTENTIAL_NAMES } from "../physics/potentials.js";
import {
  freshSeed,
  isPathOfFermions,
  TWISTS,
  usualCorrelations,
  usualIsotope,
  usualWalkers,
  usualWaveFunction,
  type Context,
} from "./defaults.js";
import {
  choice,
  choiceOrFile,
  integer,
  list,
  number,
  numbers,
  numbersOr,
  text,
  toggle,
  type CommaList,
  type Field,
} from "./fields.js";

export const MOST_ATOMS = 2000;

export const TECHNIQUE_NAMES = [
  "auto",
  "naive",
  "gaussian-determinant",
  "duet",
  "quartet",
  "permutation-moves",
  "reflections",
  "r-domain",
  "rs-domain",
  "grouping",
  "jsd-guide",
  "shadow-average",
] as const;

/** The paper's forms, or the best that come with the program. */
export const CORRELATIONS = ["simple", "optimized"] as const;

/** What --potential and --start become once their files have been read. */
export const FILE_CHOICES = ["table", "positions"];

export type TechniqueName = (typeof TECHNIQUE_NAMES)[number];
export type TechniqueList = CommaList<TechniqueName>;

export interface Setting<Output = unknown, Input = Output> extends Field<Output, Input> {
  group: "Method" | "System" | "Wave function" | "Sampling" | "Run";
  help: string;
  unit?: string;
  /** The default; or, if it depends on other settings or is found in warm-up, its description. */
  byDefault?: string | number | boolean;
  derive?: (context: Context) => Output | undefined;
  /** The wave function must have shadows. */
  needsShadows?: true;
  /** It holds the numbers of a file that another setting named, so no form asks for it. */
  isFileData?: true;
}

function setting<Output, Input>(
  field: Field<Output, Input>,
  rest: Omit<Setting<Output, Input>, keyof Field<Output>>,
): Setting<Output, Input> {
  return { ...field, ...rest };
}

/** The factors' parameters. */
const PARAMETER_SETTINGS = Object.fromEntries(
  Object.entries(PARAMETERS).map(([name, { limits, isArray, ...rest }]) => [
    name,
    { ...(isArray ? numbers : number)(...limits), group: "Wave function", ...rest },
  ]),
) as { [Name in ParameterName]: Setting<NonNullable<Parameters[Name]>> };

/** A setting that warm-up finds, or a technique fills in, unless it is given. */
function sampling(field: Field<number>, help: string, byDefault: string = "tuned", unit?: string): Setting<number> {
  return setting(field, { group: "Sampling", help, unit, byDefault, derive: () => undefined });
}

function fileData<Input>(field: Field<number[], Input>, help: string, unit?: string): Setting<number[], Input> {
  return setting(field, { group: "System", help, unit, isFileData: true });
}

const { he3, he4 } = ISOTOPES;

/** Every setting: its type, limits, default and help. Flags, files, the lab's form and the library all read this. */
export const SCHEMA = {
  method: setting(choice(["vmc", "dmc", "pigs"]), {
    group: "Method",
    help: "Variational Monte Carlo; diffusion, with the wave function as its guide; or a path integral, with it at the ends",
    byDefault: "vmc",
  }),

  wavefunction: setting(choice(Object.keys(WAVE_FUNCTIONS) as WaveFunctionName[]), {
    group: "System",
    help: "Trial wave function: jastrow and swf are for bosons, the rest for fermions",
    byDefault:
      "fswf, and with --isotope he4 swf. Under dmc jsd. Under dmc and pigs, helium-4 and crystals take jastrow",
    derive: usualWaveFunction,
  }),
  isotope: setting(choice(Object.keys(ISOTOPES) as IsotopeName[]), {
    group: "System",
    help: "Sets the mass",
    byDefault: "he3; he4 with --wavefunction jastrow or swf",
    derive: usualIsotope,
  }),
  mass: setting(number(0.1, 1000), { group: "System", help: "An atom's mass, in place of the isotope's", unit: "u" }),
  atoms: setting(integer(1, MOST_ATOMS), {
    group: "System",
    help: "Atoms in the periodic box; without a twist, fermions fill closed shells: 2, 14, 38, 54, 66, …",
    byDefault: 14,
  }),
  polarized: setting(toggle(), {
    group: "System",
    help: "One spin species: 1, 7, 19, 27, 33, … atoms",
    byDefault: false,
  }),
  spinUp: setting(integer(0, MOST_ATOMS), {
    group: "System",
    help: "Atoms with spin up",
    byDefault: "half; all with --polarized",
    derive: () => undefined,
  }),
  twist: setting(numbersOr("average", numbers(-1000, 1000)), {
    group: "System",
    help: "For fermions, in turns: X,Y,Z or X,Y. Or average, over as many twists as there are walkers",
  }),
  dimensions: setting(integer(2, 3), {
    group: "System",
    help: "2 or 3. In two, the density is in Å⁻²",
    byDefault: "3; 2 with --start triangular",
    derive: ({ start }) => latticeNamed(start)?.cell.length ?? 3,
  }),
  density: setting(number(0.001, 0.2), {
    group: "System",
    help: "Number density",
    unit: "Å⁻³",
    byDefault: `${he3.density} for he3, ${he4.density} for he4; in two dimensions ${he3.filmDensity} and ${he4.filmDensity}`,
    derive: ({ isotope, dimensions }) => ISOTOPES[isotope][dimensions === 2 ? "filmDensity" : "density"],
  }),
  box: setting(numbers(1e-6, 1e6), {
    group: "System",
    help: "The sides' ratios, A,B,C or A,B; the density sets their scale",
    byDefault: "a cube or a square; a lattice's own",
    derive({ start, atoms }) {
      const lattice = latticeNamed(start);
      return lattice && ownBox(lattice, atoms);
    },
  }),
  potential: setting(choiceOrFile(POTENTIAL_NAMES), {
    group: "System",
    help: "Pair potential: by name, or a file with a table of r and V",
    byDefault: "hfdhe2",
  }),
  potentialR: fileData(numbers(-1e4, 1e4), "The distances of --potential table", "Å"),
  potentialV: fileData(numbers(-1e75, 1e75), "Its values", "K"),
  start: setting(
    choiceOrFile(["liquid", ...Object.keys(LATTICES), "positions"] as ("liquid" | LatticeName | "positions")[]),
    {
      group: "System",
      help: "First configuration: by name, or a file in extended XYZ. A crystal also reports its Bragg-peak order",
      byDefault: "liquid",
    },
  ),
  startPositions: fileData(
    numbers(-1000, 1000),
    "The coordinates of --start positions, atom after atom, in sides of the box",
  ),

  backflow: setting(toggle(), {
    group: "Wave function",
    help: "For jsd: a determinant of backflow coordinates",
    byDefault: "false, unless --eta is given",
    derive: (context) => "eta" in context && context.eta !== undefined,
  }),
  correlations: setting(choiceOrFile(CORRELATIONS), {
    group: "Wave function",
    help: "Where the parameters below come from, unless they are given: a file that optimize wrote, or a preset",
    byDefault: "simple; under dmc and pigs optimized, unless --b, --c1, --c2 or --C is given",
    derive: usualCorrelations,
  }),
  ...PARAMETER_SETTINGS,
  refine: setting(list(MOVABLE_NAMES.map(flagName)), {
    group: "Wave function",
    help: "A comma list of the parameters that a short optimisation improves before the run starts",
    byDefault: "none; with --correlations optimized, most of them, unless a shipped set fits the system",
    derive: () => undefined,
  }),

  timeStep: setting(number(...TIME_STEP_LIMITS), {
    group: "Method",
    help: "The step in imaginary time",
    unit: "K⁻¹",
    byDefault: "under dmc three, extrapolated to zero; under pigs tuned, and 0.0048 for liquid helium-4",
    derive: (context) => (isPathOfFermions(context) ? usualTimeStep(context) : undefined),
  }),
  projectionTime: setting(number(0, LONGEST_PROJECTION), {
    group: "Method",
    help: "For pigs: the imaginary time from each end of the path to its middle",
    unit: "K⁻¹",
    byDefault: "tuned to the slowest excitation for bosons; what the sign allows for fermions",
    derive: (context) => (isPathOfFermions(context) ? usualProjectionTime(context) : undefined),
  }),

  technique: setting(list(TECHNIQUE_NAMES), {
    group: "Sampling",
    help: "auto, or a comma list of the paper's techniques",
    byDefault: "auto",
  }),
  groupSize: sampling(integer(1, 1e6), "M_s: shadow sweeps at fixed R; under auto, for a typical R"),
  groupSpacing: sampling(integer(1, 1e5), "Sweeps of the atoms from one group to the next"),
  guideForm: sampling(integer(1, 4), "Which of the paper's four guides", "1"),
  guidePower: sampling(number(0, 4), "Power of |SD(R)| in the guide", "the form's; tuned under auto"),
  guideFloor: sampling(number(1e-6, 1e3), "The guide's floor Λ, over the mean of |SD(R)|"),
  shadowCopies: sampling(integer(1, 1000), "N_S: sets of shadows on each side, under shadow-average", "2"),
  acceptance: sampling(
    number(0.02, 0.98),
    "Share of accepted moves that the steps are tuned to",
    "0.5; tuned under auto",
  ),
  atomStep: sampling(
    number(1e-3, 200),
    "Side of the cube of an atom's steps; with backflow, their deviation",
    "tuned",
    "Å",
  ),
  shadowStep: {
    ...sampling(number(1e-3, 200), "The same for a shadow; under auto, the deviation of its redraw", "tuned", "Å"),
    needsShadows: true,
  },
  population: sampling(integer(2, 1e5), "Configurations in each walker of diffusion, at each time step"),
  observables: setting(list(OBSERVABLE_NAMES), {
    group: "Sampling",
    help: "A comma list of what else to measure: g(r), S(k), n(k) with the condensate, F(k, τ) with the excitations",
  }),

  sweeps: setting(integer(1, 1e15), { group: "Run", help: "Stop after this many production sweeps, over all walkers" }),
  targetError: setting(number(1e-6, 1e3), {
    group: "Run",
    help: "Stop when the energy's error is surely below this",
    unit: "K",
  }),
  seconds: setting(number(0.01, 1e9), {
    group: "Run",
    help: "Stop after this much wall time, warm-up included",
    unit: "s",
    byDefault: "30 if nothing else stops the run",
    derive: ({ sweeps, targetError }) => ((sweeps ?? targetError) === undefined ? 30 : undefined),
  }),
  threads: setting(integer(1, 256), {
    group: "Run",
    help: "Threads that run the walkers",
    byDefault: "the available cores",
    derive: ({ cores }) => Math.min(cores, 256),
  }),
  walkers: setting(integer(1, 4096), {
    group: "Run",
    help: "Independent Markov chains",
    byDefault: `one per thread, at least 4; at least ${TWISTS.usual} with --twist average`,
    derive: usualWalkers,
  }),
  seed: setting(integer(-Number.MAX_SAFE_INTEGER, Number.MAX_SAFE_INTEGER), {
    group: "Run",
    help: "With --sweeps and --walkers, fixes every digit",
    byDefault: "from the system's entropy",
    derive: freshSeed,
  }),
  out: setting(text("a folder's path"), {
    group: "Run",
    help: "Keep the run in this new folder, to resume, analyze and export",
  }),
} as const;

export type SettingName = keyof typeof SCHEMA;

/** What a program may pass: any of the settings. */
export type Settings = { -readonly [Name in SettingName]?: (typeof SCHEMA)[Name]["input"] };

/** Settings whose values have been checked, one by one. */
export type ParsedSettings = {
  -readonly [Name in SettingName]?: (typeof SCHEMA)[Name] extends Field<infer Output, unknown> ? Output : never;
};

/** A calculation with its defaults filled in. It has its parameters, and no word of where they came from or where it is kept. */
export type Config = Omit<ParsedSettings, "correlations" | "out" | keyof System> &
  System &
  Pick<ParsedSettings, "observables"> &
  Required<Pick<ParsedSettings, "technique" | "threads" | "walkers" | "seed">>;

export const SETTINGS = Object.entries(SCHEMA) as [SettingName, Setting<unknown, unknown>][];

/** groupSize → group-size: the flag, and the key in a file. */
export function flagName(name: string): string {
  return name.replace(/(?<=[a-z])[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
}

/** The other way round. */
export function keyName(flag: string): string {
  return flag.replace(/-([a-z])/g, (_, letter: string) => letter.toUpperCase());
}
