// Lists the paper's tables and figures, and finds one by its name or its number.
import { InputError } from "../../support/errors.js";
import { didYouMean } from "../../support/nearest.js";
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

/** The items are in the paper's order. */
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

const ROMAN_NUMERALS = ["i", "ii", "iii", "iv", "v"];

/** Normalises a reference to the paper, so that "Table IV" equals "table-4", and "Figure 2" equals "fig2". */
function normalizeReference(words: string): string {
  const plain = words.toLowerCase().replace(/[^a-z\d]/g, "");
  const arabic = plain.replace(/(?<=^table)(i{1,3}|i?v)$/, (numeral) => String(ROMAN_NUMERALS.indexOf(numeral) + 1));
  return arabic.replace(/^fig(?!ure)/, "figure");
}

/** Finds an item by its name, or by a reference such as "table-4". Throws an `InputError` if there is none. */
export function findItem(given: string): Item {
  const item = ITEMS.find(
    ({ name, source }) => name === given || normalizeReference(source) === normalizeReference(given),
  );
  if (item) return item;
  const names = ITEMS.map(({ name }) => name);
  const problem =
    normalizeReference(given) === "figure3"
      ? "Figure 3 is a sketch, and has no data."
      : `There is no ${JSON.stringify(given)} to reproduce.${didYouMean(given, names, (name) => `"${name}"`)}`;
  throw new InputError(`${problem} "shadow-vmc reproduce" lists what there is.`);
}
