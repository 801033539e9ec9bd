// The order in which help and forms show the settings.
import { SCHEMA, SETTINGS, type SettingName } from "./schema.js";

export const MAIN_SECTION = "Main settings";

/** What most people need. */
const MAIN: readonly SettingName[] = [
  "method",
  "wavefunction",
  "isotope",
  "atoms",
  "density",
  "correlations",
  "observables",
  "seconds",
  "targetError",
  "out",
];

export function sectionOf(name: SettingName): string {
  return MAIN.includes(name) ? MAIN_SECTION : SCHEMA[name].group;
}

/** The main ones first. */
export const SHOWN_SETTINGS = [
  ...SETTINGS.filter(([name]) => MAIN.includes(name)),
  ...SETTINGS.filter(([name]) => !MAIN.includes(name)),
];
