// Registers the moves that several methods share. A method's own moves are in methods/registry.ts.
import { Layer } from "../chain/layer";
import { Proposals } from "../factors/factor";
import { Description } from "../host/description";
import { Displace } from "./displace";
import { Move } from "./move";
import { Redraw } from "./redraw";
import { Trajectory } from "./trajectory";

/** Builds a move of a layer by its kind. A new kind is registered by one line here. */
export function createMove(description: Description, layer: Layer, proposals: Proposals): Move {
  const kind = description.get("kind");
  if (kind.is("Displace")) return new Displace(description, layer, proposals);
  if (kind.is("Trajectory")) return new Trajectory(description, layer, proposals);
  if (kind.is("Redraw")) return new Redraw(description, layer, proposals);
  throw new Error("assembly/moves/list.ts lacks " + kind.toString());
}
