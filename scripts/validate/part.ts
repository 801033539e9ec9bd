import { usualWaveFunction } from "../../src/config/defaults.js";
import { parseSettings } from "../../src/config/parse.js";
import type { Settings } from "../../src/config/schema.js";
import type { Pool } from "../../src/run/pool.js";

/** A line of a table. Its first cell names it, and a later run of the same name replaces it. */
export interface Row {
  cells: string[];
  passed: boolean;
}

export interface Check {
  name: string;
  /** The cells after the name. */
  run(pool: Pool): Row | Promise<Row>;
}

export interface Request {
  /** For the calibration: a calculation in place of the usual ones, and how many seeds it gets. */
  settings?: Settings;
  seeds: number;
}

/** One table in docs/validation/. */
export interface Part {
  header: string[];
  checks(request: Request): Check[];
}

/** "fswf, 14 atoms, naive" */
export function nameOf(settings: Settings): string {
  const { wavefunction = usualWaveFunction(parseSettings(settings)), atoms = 14, ...rest } = settings;
  const others = Object.entries(rest).map(([name, value]) =>
    name === "technique" ? String(value) : `${name} ${String(value)}`,
  );
  return [wavefunction, `${atoms} atoms`, ...others].join(", ");
}
