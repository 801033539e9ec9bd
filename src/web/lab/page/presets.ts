// The calculations that the lab offers.
import { LAB_SETTINGS, type Entries } from "./link.js";

interface Preset {
  name: string;
  remark: string;
  entries: Entries;
}

/** The lab opens on the first. */
export const PRESETS: readonly Preset[] = [
  { name: "Liquid ³He, FSWF", remark: "Fermionic shadows", entries: {} },
  {
    name: "Optimised ³He",
    remark: "Splines and triplets",
    entries: { atoms: "38", correlations: "optimized" },
  },
  { name: "Liquid ³He, ASWF", remark: "Antisymmetric atoms", entries: { wavefunction: "aswf", atoms: "66" } },
  { name: "Liquid ³He, J-SD", remark: "No shadows", entries: { wavefunction: "jsd", atoms: "66" } },
  { name: "Liquid ⁴He", remark: "Bosons with shadows", entries: { wavefunction: "swf", atoms: "64" } },
  {
    name: "Optimised ⁴He",
    remark: "All but exact",
    entries: { wavefunction: "swf", atoms: "64", correlations: "optimized" },
  },
  {
    name: "Solid ⁴He",
    remark: "Shadows keep a crystal",
    entries: { wavefunction: "swf", atoms: "108", density: "0.0329", start: "fcc", correlations: "optimized" },
  },
  {
    name: "Liquid ⁴He, exactly",
    remark: "Diffusion",
    entries: { method: "dmc", wavefunction: "jastrow", atoms: "32" },
  },
  {
    name: "The roton",
    remark: "A path integral",
    entries: { method: "pigs", wavefunction: "jastrow", atoms: "32", observables: "fkt" },
  },
  {
    name: "Solid ⁴He in a plane",
    remark: "A triangular crystal",
    entries: { wavefunction: "swf", atoms: "56", density: "0.085", start: "triangular", correlations: "optimized" },
  },
  { name: "The sign problem", remark: "38 atoms, naively", entries: { atoms: "38", technique: "naive" } },
];

/** Whether some settings are a preset's, however long they are run. */
export function isPreset({ entries }: Preset, given: Entries): boolean {
  return LAB_SETTINGS.every(([name, { group }]) => group === "Run" || entries[name] === given[name]);
}
