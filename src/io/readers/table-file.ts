// Reblocks a table in a file.
import { analyzeText, type TableAnalysis } from "../../table/analysis.js";
import type { TableOptions } from "../../table/options.js";
import { nameOfFile, readText } from "./read-text.js";

export function analyzeTableFile(path: string, options: TableOptions): TableAnalysis {
  return analyzeText(nameOfFile(path), readText(path), options);
}
