// Every table and figure of the paper.
import { InputError } from "../../support/errors.js";
import { suggestion } from "../../support/nearest.js";
import type { Item } from "./item.js";
import { antitheticIntegral } from "./items/antithetic-integral.js";
import { blocking } from "./items/blocking.js";
import { constrainedDomains } from "./items/constrained-domains.js";
import { errorFit } from "./items/error-fit.js";
import { gaussianDeterminant } from "./items/gaussian-determinant.js";
import { groupSize } from "./items/group-size.js";
import { guides } from "./items/guides.js";
import { permutationMoves } from "./items/permutation-moves.js";
import { shadowCollapse } from "./items/shadow-collapse.js";
import { shadowCopies } from "./items/shadow-copies.js";
import { systemSize } from "./items/system-size.js";
import { techniques } from "./items/techniques.js";
import { waveFunctions } from "./items/wave-functions.js";

/** In the paper's order. */
export const ITEMS: readonly Item[] = [
  waveFunctions,
  blocking,
  antitheticIntegral,
  gaussianDeterminant,
  permutationMoves,
  constrainedDomains,
  groupSize,
  guides,
  shadowCopies,
  shadowCollapse,
  techniques,
  errorFit,
  systemSize,
];

const NUMERALS = ["i", "ii", "iii", "iv", "v"];

/** "Table IV", "table-4" and "table4" are one place, and so are "Figure 2" and "fig2". */
function place(words: string): string {
  const plain = words.toLowerCase().replace(/[^a-z\d]/g, "");
  const arabic = plain.replace(/(?<=^table)(i{1,3}|i?v)$/, (numeral) => String(NUMERALS.indexOf(numeral) + 1));
  return arabic.replace(/^fig(?!ure)/, "figure");
}

/** An item by its name, or by its place in the paper. */
export function findItem(given: string): Item {
  const item = ITEMS.find(({ name, source }) => name === given || place(source) === place(given));
  if (item) return item;
  const names = ITEMS.map(({ name }) => name);
  const problem =
    place(given) === "figure3"
      ? "Figure 3 is a sketch, and has no data."
      : `There is no ${JSON.stringify(given)} to reproduce.${suggestion(given, names, (name) => `"${name}"`)}`;
  throw new InputError(`${problem} "shadow-vmc reproduce" lists what there is.`);
}
