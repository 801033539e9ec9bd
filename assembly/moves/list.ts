import { Proposals } from "../cell/proposals";
import { Layer } from "../chain/layer";
import { Description } from "../host/description";
import { Bridge } from "./bridge";
import { Displace } from "./displace";
import { Drift } from "./drift";
import { Exchange } from "./exchange";
import { Move } from "./move";
import { OpenEnds } from "./open-ends";
import { Redraw } from "./redraw";

/** Every kind of move: those that a description lists, for a layer that has all its links. */
export function createMoves(descriptions: Description, layer: Layer, proposals: Proposals): Move[] {
  const moves: Move[] = [];
  for (let k = 0; k < descriptions.length; k++) {
    const description = descriptions.at(k);
    const kind = description.get("kind");
    if (kind.is("Displace")) moves.push(new Displace(description, layer, proposals));
    else if (kind.is("Drift")) moves.push(new Drift(description, layer, proposals));
    else if (kind.is("Redraw")) moves.push(new Redraw(description, layer, proposals));
    else if (kind.is("Exchange")) moves.push(new Exchange(description, layer, proposals));
    else if (kind.is("Bridge")) moves.push(new Bridge(description, layer, proposals));
    else if (kind.is("OpenEnds")) moves.push(new OpenEnds(description, layer, proposals));
    else throw new Error("assembly/moves/list.ts lacks " + kind.toString());
  }
  return moves;
}
