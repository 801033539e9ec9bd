// Reblocks a table in a file.
import { InputError } from "../support/errors.js";
import { analyzeTable, type TableAnalysis } from "../table/analysis.js";
import { parseTable, type TableOptions } from "../table/parse.js";
import { nameOfFile, readText } from "./read-text.js";

export function analyzeTableFile(path: string, options: TableOptions): TableAnalysis {
  const text = readText(path);
  try {
    return analyzeTable(parseTable(text, options));
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${nameOfFile(path)}: ${error.message}`) : error;
  }
}
