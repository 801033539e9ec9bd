// The calculations that the lab offers.
import { LAB_SETTINGS, type Entries } from "./link.js";

interface Preset {
  name: string;
  /** What it answers within a minute, and where to read the answer. */
  question: string;
  reading: string;
  entries: Entries;
}

const OPTIMIZED = { correlations: "optimized" };
const CRYSTAL = { wavefunction: "swf", atoms: "108", start: "fcc" };

/** The lab opens on the first. */
export const PRESETS: readonly Preset[] = [
  {
    name: "The paper's ³He",
    question: "What do fermionic shadows give?",
    reading: "Fourteen atoms of helium-3. The energy's chart has the paper's value and the real liquid's.",
    entries: {},
  },
  {
    name: "Optimised ³He",
    question: "How far below the paper's function?",
    reading: "Splines and triplets take 38 atoms from the paper's line most of the way to the experiment.",
    entries: { ...OPTIMIZED, atoms: "38" },
  },
  {
    name: "The sign problem",
    question: "Why is this hard?",
    reading:
      "The paper's function at 38 atoms, sampled naively: 99% of the weights cancel. The Race sets it against auto.",
    entries: { atoms: "38", technique: "naive" },
  },
  {
    name: "Shadows for ⁴He",
    question: "How near to the truth?",
    reading: "A variational energy is an upper bound. The energy's chart shows how far it lies above the exact one.",
    entries: { ...OPTIMIZED, wavefunction: "swf", atoms: "64" },
  },
  {
    name: "Exact ⁴He",
    question: "What is its energy?",
    reading:
      "Diffusion takes the guide's energy down to the ground state's. The chart in imaginary time shows the fall.",
    entries: { method: "dmc", wavefunction: "jastrow", atoms: "32" },
  },
  {
    name: "Freezing",
    question: "Does dense ⁴He stay solid?",
    reading: "The wave function has no lattice, yet the crystal's order lasts, and S(k) has Bragg peaks.",
    entries: { ...OPTIMIZED, ...CRYSTAL, density: "0.0329" },
  },
  {
    name: "Melting",
    question: "And at the liquid's density?",
    reading: "Under the liquid's correlations the crystal melts, and the result says so. Its order falls to 1/N.",
    entries: CRYSTAL,
  },
  {
    name: "The roton",
    question: "Where is it?",
    reading: "A path integral gives the excitations. Their chart dips near 1.9 Å⁻¹, towards the measured 8.6 K.",
    entries: { method: "pigs", wavefunction: "jastrow", atoms: "32", observables: "fkt", seconds: "60" },
  },
];

/** Whether some settings are a preset's, however long they are run. */
export function isPreset({ entries }: Preset, given: Entries): boolean {
  return LAB_SETTINGS.every(([name, { group }]) => group === "Run" || entries[name] === given[name]);
}
