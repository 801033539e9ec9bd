// What a path integral cannot be sampled with, and how large it may be.
import { flagName, type Config } from "../config/schema.js";
import { layerCount, type Plan } from "../model/plan.js";
import { MOST_BEADS } from "../physics/path.js";
import { InputError } from "../support/errors.js";

export function checkPath(config: Config, plan: Plan): void {
  const { atoms, technique, backflow, twist } = config;
  if (technique !== "auto")
    throw new InputError(`--technique ${technique} is for vmc. Leave it out: a path has auto's groups.`, "technique");
  const idle = (["atomStep", "acceptance"] as const).find((name) => config[name] !== undefined);
  if (idle)
    throw new InputError(`--${flagName(idle)} has no effect on a path, which moves by bridges. Leave it out.`, idle);
  if (backflow && twist)
    throw new InputError(
      "A path cannot end on backflow at a twist: the imaginary part of its local energy is not computed. Leave out --backflow, or use --wavefunction fswf.",
      "backflow",
    );
  const [layers, most] = [layerCount(config, plan), Math.floor(MOST_BEADS / atoms)];
  if (layers > most)
    throw new InputError(
      `The paths would have ${layers} layers, and ${atoms} atoms allow ${most}: layers × atoms is limited to ${MOST_BEADS}. Give a shorter --projection-time, a longer --time-step or fewer --atoms.`,
      "projectionTime",
    );
}
