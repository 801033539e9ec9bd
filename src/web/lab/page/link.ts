// Settings in the page's address.
import { flagName, SETTINGS, type ParsedSettings, type SettingName } from "../../../config/schema.js";

/** Settings as they are typed or linked: text that nothing has checked. Those left out have their defaults. */
export type Entries = Partial<Record<SettingName, string>>;

/** A browser keeps no run folder and reads no file. */
export const LAB_SETTINGS = SETTINGS.filter(([name, { isFileData }]) => name !== "out" && !isFileData);

/** The settings in a URL's query, by their flags' names, and the keys that are none of the lab's. */
export function readQuery(query: string): { entries: Entries; ignored: string[] } {
  const entries: Entries = {};
  const ignored: string[] = [];
  for (const [key, value] of new URLSearchParams(query)) {
    const known = LAB_SETTINGS.find(([name]) => key === name || key === flagName(name));
    // A switch needs no value, as on the command line.
    if (known) entries[known[0]] = known[1].kind === "switch" && value === "" ? "true" : value;
    else ignored.push(key);
  }
  return { entries, ignored };
}

export function queryOf(settings: Entries | ParsedSettings): string {
  const pairs = LAB_SETTINGS.flatMap(([name]) =>
    settings[name] === undefined ? [] : [[flagName(name), String(settings[name])]],
  );
  return new URLSearchParams(pairs).toString().replaceAll("%2C", ",");
}

/** This page's address with other settings. */
export function linkTo(settings: Entries | ParsedSettings): string {
  return Object.assign(new URL(location.href), { search: queryOf(settings) }).href;
}
