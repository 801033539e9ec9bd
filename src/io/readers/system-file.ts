import { readFileSync } from "node:fs";

/** A file in which the system or a scheduler describes this process. It is empty where there is none. */
export function systemFile(path: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return "";
  }
}
