// Lists the ready-made calculations that the lab offers.
import { LAB_SETTINGS, type SettingTexts } from "./link.js";

interface Preset {
  name: string;
  /** The calculation answers this question within a minute. */
  question: string;
  /** This tells the visitor where on the page to read the answer. */
  explanation: string;
  settings: SettingTexts;
}

const OPTIMIZED = { correlations: "optimized" };
const CRYSTAL = { wavefunction: "swf", atoms: "108", start: "fcc" };

/** The first preset has the default settings, so the lab opens on it. */
export const PRESETS: readonly Preset[] = [
  {
    name: "The paper's ³He",
    question: "What do fermionic shadows give?",
    explanation: "Fourteen atoms of helium-3. The energy's chart has the paper's value and the real liquid's.",
    settings: {},
  },
  {
    name: "Optimised ³He",
    question: "How far below the paper's function?",
    explanation: "Splines and triplets take 38 atoms from the paper's line most of the way to the experiment.",
    settings: { ...OPTIMIZED, atoms: "38" },
  },
  {
    name: "The sign problem",
    question: "Why is this hard?",
    explanation:
      "The paper's function at 38 atoms, sampled naively: 99% of the weights cancel. The Race sets it against auto.",
    settings: { atoms: "38", technique: "naive" },
  },
  {
    name: "Shadows for ⁴He",
    question: "How near to the truth?",
    explanation:
      "A variational energy is an upper bound. The energy's chart shows how far it lies above the exact one.",
    settings: { ...OPTIMIZED, wavefunction: "swf", atoms: "64" },
  },
  {
    name: "Exact ⁴He",
    question: "What is its energy?",
    explanation:
      "Diffusion takes the guide's energy down to the ground state's. The chart in imaginary time shows the fall.",
    settings: { method: "dmc", wavefunction: "jastrow", atoms: "32" },
  },
  {
    name: "Freezing",
    question: "Does dense ⁴He stay solid?",
    explanation: "The wave function has no lattice, yet the crystal's order lasts, and S(k) has Bragg peaks.",
    settings: { ...OPTIMIZED, ...CRYSTAL, density: "0.0329" },
  },
  {
    name: "Melting",
    question: "And at the liquid's density?",
    explanation: "Under the liquid's correlations the crystal melts, and the result says so. Its order falls to 1/N.",
    settings: CRYSTAL,
  },
  {
    name: "The roton",
    question: "Where is it?",
    explanation: "A path integral gives the excitations. Their chart dips near 1.9 Å⁻¹, towards the measured 8.6 K.",
    settings: { method: "pigs", wavefunction: "jastrow", atoms: "32", observables: "fkt", seconds: "60" },
  },
];

/** Tells whether the form's texts are those of a preset, apart from such settings as the seed and the run's length. */
export function matchesPreset({ settings }: Preset, texts: SettingTexts): boolean {
  return LAB_SETTINGS.every(([name, { group }]) => group === "Run" || settings[name] === texts[name]);
}
