// Refuses the settings that have no meaning for a droplet, and those that have none without one.
import { observes } from "../estimators/estimator.js";
import { splitList } from "../settings/fields.js";
import { InputError } from "../support/errors.js";
import { formatNumber } from "../support/format.js";
import { dropletReach } from "../system/droplet.js";
import { latticeNamed } from "../system/lattices.js";
import { statisticsOf } from "./calculation.js";
import type { DefaultsContext } from "./defaults.js";
import type { ParsedSettings, SettingName } from "./schema.js";

/** Two atoms of helium-4 lie 50 Å apart, which the kernel's grid cannot span. */
const ATOMS = { min: 3, max: 500 };

/** Each of these settings is refused for a droplet, with this reason. */
const MEANINGLESS: Partial<Record<SettingName, string>> = {
  density: "A droplet finds its own density",
  box: "A droplet has no box",
  twist: "A droplet has no box to twist",
  vacancies: "A droplet has no lattice",
};

function checkDroplet(context: DefaultsContext, given: ParsedSettings): void {
  const { atoms, start, startPositions } = context;
  for (const [name, reason] of Object.entries(MEANINGLESS))
    if (given[name as SettingName]) throw new InputError(`${reason}. Leave out --${name}.`, name);
  if (latticeNamed(start)) throw new InputError(`A droplet has no lattice. Leave out --start ${start}.`, "start");
  if (context.dimensions !== 3)
    throw new InputError("A droplet has three dimensions. Leave out --dimensions.", "dimensions");
  if (atoms < ATOMS.min || atoms > ATOMS.max)
    throw new InputError(
      `A droplet has from ${ATOMS.min} to ${ATOMS.max} atoms. Give such a number as --atoms.`,
      "atoms",
    );
  if (context.potential === "none")
    throw new InputError("Atoms that do not interact form no droplet. Give another --potential.", "potential");
  if (context.wavefunction === "network")
    throw new InputError("There is no network for droplets. Give --wavefunction jastrow or swf.", "wavefunction");
  if (statisticsOf(context) === "fermions")
    throw new InputError(
      `Droplets are for bosons, and ${context.wavefunction} describes fermions. Give --isotope he4, with jastrow or swf.`,
      "wavefunction",
    );
  const ofBulk = splitList(given.observables).find((name) => name !== "profile");
  if (ofBulk)
    throw new InputError(
      `--observables ${ofBulk} is for a uniform liquid in a box. A droplet has profile.`,
      "observables",
    );
  const reach = dropletReach(context.system().geometry);
  if (startPositions?.some((coordinate) => Math.abs(coordinate) > reach / 2))
    throw new InputError(
      `The start's atoms lie over ${formatNumber(reach / 2)} Å from its centre, too far for one droplet. Check that its lengths are in Å, and that it is not wrapped round a box.`,
      "start",
    );
}

export function checkBoundary(context: DefaultsContext, given: ParsedSettings): void {
  if (context.boundary === "droplet") checkDroplet(context, given);
  else if (observes(given, "profile"))
    throw new InputError(
      "--observables profile is flat in a periodic box. Give --boundary droplet, or leave it out.",
      "observables",
    );
}
