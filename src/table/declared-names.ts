// Reads the headers of PLUMED, GROMACS, CASINO and i-PI, whose comments state which column has which name.
import { range } from "../support/arrays.js";

/** Reads the names for rows of `width` cells from the comments above them. It gives undefined for any other format. */
type HeaderFormat = (comments: readonly string[], width: number) => string[] | undefined;

/** Returns the named groups of every comment that matches a pattern. */
function matchingGroups(comments: readonly string[], pattern: RegExp): Partial<Record<string, string>>[] {
  return comments.map((line) => pattern.exec(line)?.groups).filter((groups) => groups !== undefined);
}

/** PLUMED lists the names on one line: `#! FIELDS time d1 d2`. */
const plumedNames: HeaderFormat = (comments) =>
  matchingGroups(comments, /^#!\s*FIELDS\s+(?<names>.*)/)
    .at(-1)
    ?.names?.split(/\s+/);

const GRACE_LEGEND = /^@\s*(?:s(?<set>\d+)\s+legend|legend\s+string\s+(?<legendString>\d+))\s+"(?<name>.*)"/i;

/** GROMACS writes Grace commands: `@ xaxis label "Time (ps)"`, and `@ s0 legend "Potential"` for each further column. */
const graceNames: HeaderFormat = (comments, width) => {
  const axisLabel = (axis: "x" | "y"): string | undefined =>
    matchingGroups(comments, new RegExp(`^@\\s*${axis}axis\\s+label\\s+"(?<label>.*)"`, "i")).at(-1)?.label;
  const legends = matchingGroups(comments, GRACE_LEGEND);
  const nameOfColumn = new Map(legends.map(({ set, legendString, name }) => [Number(set ?? legendString) + 1, name]));
  nameOfColumn.set(0, axisLabel("x"));
  if (width === 2 && !nameOfColumn.has(1)) nameOfColumn.set(1, axisLabel("y"));
  if (![...nameOfColumn.values()].some(Boolean)) return undefined;
  return range(width, (column) => nameOfColumn.get(column) ?? "");
};

/** CASINO gives one name on each line between `# Data items` and `# Raw QMC data`, and none for the first column. */
const casinoNames: HeaderFormat = (comments) => {
  const start = comments.findLastIndex((line) => /^#\s*Data items/i.test(line));
  const end = comments.findLastIndex((line) => /^#\s*Raw QMC data/i.test(line));
  if (start < 0 || end < start) return undefined;
  return ["iteration", ...comments.slice(start + 1, end).map((line) => line.replace(/^#\s*/, ""))];
};

/** Matches a comment with an optional word for "column", a number or a range of numbers, a separator, and some text. */
const NUMBERED_COLUMN =
  /^[#%!]+\s*(?:col(?:umn)?s?\.?\s*)?[[($#]?(?<first>\d{1,4})(?:-(?<last>\d{1,4}))?[\])]?\s{0,40}(?:-*>|[:=.\s-])\s*(?<text>[\p{L}<|].*)/iu;

/** i-PI numbers its columns: `# column 2 --> time : The time`, or `# cols. 3-5 --> dipole`. A list like `# 2: time` is read too. */
const numberedNames: HeaderFormat = (comments, width) => {
  const entries = matchingGroups(comments, NUMBERED_COLUMN);
  let names: string[] = [];
  for (const { first, last = first, text = "" } of entries) {
    if (Number(first) === 1) names = [];
    if (Number(first) !== names.length + 1 || names.length > width) continue;
    // A colon or a wide gap separates the name from its description.
    const name = text.split(/\s:|:\s|\s\s/)[0].trim();
    const count = Number(last) - Number(first) + 1;
    names.push(...range(count, (component) => (count > 1 ? `${name}_${component + 1}` : name)));
  }
  // A single numbered line is only a remark, unless it says that it is about a column.
  const isList = entries.length > 1 || comments.some((line) => /^[#%!]+\s*col/i.test(line));
  return isList && names.length === width ? names : undefined;
};

/** Returns the names that some comments declare for rows of `width` cells, if they follow one of the known formats. */
export function declaredNames(comments: readonly string[], width: number): string[] | undefined {
  const trimmed = comments.map((line) => line.trim());
  for (const format of [plumedNames, graceNames, casinoNames, numberedNames]) {
    const names = format(trimmed, width);
    if (names) return names;
  }
  return undefined;
}
