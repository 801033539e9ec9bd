// Lists the commands of the program.
import type { Command } from "../command.js";
import { onFirstRank } from "../ranks.js";
import { analyze } from "./analyze.js";
import { compare } from "./compare.js";
import { melting, vacancy } from "./crystal.js";
import { exportRun } from "./export.js";
import { optimize } from "./optimize.js";
import { report } from "./report.js";
import { reproduce } from "./reproduce.js";
import { resume } from "./resume.js";
import { run } from "./run.js";
import { scan } from "./scan.js";
import { serve } from "./serve.js";

/**
 * The commands, in the order in which the help lists them. Their files are all loaded at the start, so a command imports
 * what is slow to load, such as the plots, only when it runs.
 */
export const COMMANDS: readonly Command[] = [
  run,
  resume,
  onFirstRank(analyze),
  onFirstRank(exportRun),
  onFirstRank(report),
  compare,
  scan,
  optimize,
  melting,
  vacancy,
  reproduce,
  onFirstRank(serve),
];
