import { parseValue } from "../../config/parse.js";
import { SCHEMA, type ParsedSettings } from "../../config/schema.js";
import { GUIDE_FLOOR } from "../../run/result/paper-values.js";

/** A technique as the paper's tables have it: a guide gets the paper's floor, not the tuned one. */
export function asInPaper(technique: string): ParsedSettings {
  return {
    technique: parseValue("technique", SCHEMA.technique, technique),
    ...(technique.includes("jsd-guide") && { guideFloor: GUIDE_FLOOR }),
  };
}
