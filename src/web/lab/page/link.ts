// Reads settings from the page's address, and writes them into it.
import { SETTINGS, type ParsedSettings, type SettingName } from "../../../config/schema.js";
import { flagName } from "../../../settings/setting.js";

/** These are settings as they were typed or linked, before any check. A setting that is left out has its default. */
export type SettingTexts = Partial<Record<SettingName, string>>;

/** The lab offers every setting except those for files, since a browser keeps no run folder and reads no file. */
export const LAB_SETTINGS = SETTINGS.filter(([name, { isFileData }]) => name !== "out" && !isFileData);

/** Reads the settings in a URL's query, whose keys are the names of settings or of their flags. */
export function readQuery(query: string): { texts: SettingTexts; unknownKeys: string[] } {
  const texts: SettingTexts = {};
  const unknownKeys: string[] = [];
  for (const [key, value] of new URLSearchParams(query)) {
    const known = LAB_SETTINGS.find(([name]) => key === name || key === flagName(name));
    if (!known) {
      unknownKeys.push(key);
      continue;
    }
    const [name, setting] = known;
    // A switch needs no value, as on the command line.
    texts[name] = setting.kind === "switch" && value === "" ? "true" : value;
  }
  return { texts, unknownKeys };
}

/** Writes settings as a URL's query. Commas are left as they are, so that lists stay readable. */
export function queryOf(settings: SettingTexts | ParsedSettings): string {
  const pairs = LAB_SETTINGS.flatMap(([name]) =>
    settings[name] === undefined ? [] : [[flagName(name), String(settings[name])]],
  );
  return new URLSearchParams(pairs).toString().replaceAll("%2C", ",");
}

/** Returns this page's address, with the given settings in place of its own. */
export function linkTo(settings: SettingTexts | ParsedSettings): string {
  const url = new URL(location.href);
  url.search = queryOf(settings);
  return url.href;
}
