import { existsSync, lstatSync, statSync, writeFileSync } from "node:fs";
import { writeFailure } from "./folders/files.js";
import { replaceFile } from "./folders/replace-file.js";

/** Writes a file that the user has named, and tells whether it replaced one. A link or a pipe is written through. */
export async function saveFile(path: string, text: string): Promise<boolean> {
  const exists = existsSync(path);
  try {
    if (exists && !lstatSync(path).isFile()) writeFileSync(path, text);
    else await replaceFile(path, text);
    return exists && statSync(path).isFile();
  } catch (error) {
    throw writeFailure(path, error);
  }
}

export function describeSaving(path: string, replaced: boolean): string {
  return replaced ? `Replaced ${path}, which was there already` : `Wrote ${path}`;
}
