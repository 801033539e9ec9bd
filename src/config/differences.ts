import { SETTINGS, type ParsedSettings, type SettingName } from "./schema.js";

/** The settings whose values differ, in the schema's order. Values are plain JSON, and are compared by content. */
export function differingSettings(first: ParsedSettings, second: ParsedSettings): SettingName[] {
  return SETTINGS.map(([name]) => name).filter((name) => JSON.stringify(first[name]) !== JSON.stringify(second[name]));
}
