// Ranks that have no folder to share their run in.
import { note } from "../../cli/terminal.js";
import { InputError } from "../../support/errors.js";
import type { Launch } from "../launcher.js";

/** For a command without --out. Ranks that have one output are refused, and any others each do the whole work. */
export function checkUnshared({ world, group }: Launch): void {
  if (group.ranks > 1) {
    throw new InputError(
      `This is one of ${group.ranks} ranks, which need a folder to share. Add --out DIR; or set SHADOW_VMC_RANKS=1 for separate runs.`,
      "out",
    );
  }
  if (world.ranks > 1) note("Without --out the tasks share no folder, so this one runs all the walkers.");
}
