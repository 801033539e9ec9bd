// Headers that say which column each name is for, so that nothing has to be guessed.
import { range } from "../support/arrays.js";

/** The names that some comments give to rows of so many cells; nothing if they are not of this convention. */
type Convention = (comments: readonly string[], width: number) => string[] | undefined;

/** The groups of each line that matches. */
function matches(comments: readonly string[], pattern: RegExp): (string | undefined)[][] {
  return comments.flatMap((line) => {
    const match = pattern.exec(line);
    return match ? [match.slice(1)] : [];
  });
}

/** PLUMED: `#! FIELDS time d1 d2` */
const fields: Convention = (comments) =>
  matches(comments, /^#!\s*FIELDS\s+(.*)/)
    .at(-1)?.[0]
    ?.split(/\s+/);

/** Grace, as GROMACS writes it: `@ xaxis label "Time (ps)"`, and `@ s0 legend "Potential"` for each column after it. */
const legends: Convention = (comments, width) => {
  const axis = (name: string): string | undefined =>
    matches(comments, new RegExp(`^@\\s*${name}axis\\s+label\\s+"(.*)"`, "i")).at(-1)?.[0];
  const sets = matches(comments, /^@\s*(?:s(\d+)\s+legend|legend\s+string\s+(\d+))\s+"(.*)"/i);
  const names = new Map(sets.map(([set, oldSet, name]) => [Number(set ?? oldSet) + 1, name]));
  names.set(0, axis("x"));
  if (width === 2 && !names.has(1)) names.set(1, axis("y"));
  return [...names.values()].some(Boolean) ? range(width, (column) => names.get(column) ?? "") : undefined;
};

/** CASINO: a name on each line from `# Data items (in order)` to `# Raw QMC data`. The first column has none. */
const dataItems: Convention = (comments) => {
  const [from, to] = [/^#\s*Data items/i, /^#\s*Raw QMC data/i].map((mark) =>
    comments.findLastIndex((line) => mark.test(line)),
  );
  if (from < 0 || to < from) return undefined;
  return ["iteration", ...comments.slice(from + 1, to).map((line) => line.replace(/^#\s*/, ""))];
};

const NUMBERED =
  /^[#%!]+\s*(?:col(?:umn)?s?\.?\s*)?[[($#]?(\d{1,4})(?:-(\d{1,4}))?[\])]?\s{0,40}(?:-*>|[:=.\s-])\s*([\p{L}<|].*)/iu;

/** i-PI's `# column 2 --> time : The time` and `# cols. 3-5 --> dipole`, and any list like `# 2: time`. */
const numbered: Convention = (comments, width) => {
  const names: string[] = [];
  const entries = matches(comments, NUMBERED);
  for (const [first, last = first, text = ""] of entries) {
    if (Number(first) === 1) names.length = 0;
    if (Number(first) !== names.length + 1 || names.length > width) continue;
    const [name, count] = [text.split(/\s:|:\s|\s\s/)[0].trim(), Number(last) - Number(first) + 1];
    names.push(...range(count, (part) => (count > 1 ? `${name}_${part + 1}` : name)));
  }
  // A single numbered line is a remark, unless it says that it is about a column.
  const isList = entries.length > 1 || comments.some((line) => /^[#%!]+\s*col/i.test(line));
  return isList && names.length === width ? names : undefined;
};

/** The names that comments declare, by any convention. */
export function declaredNames(comments: readonly string[], width: number): string[] | undefined {
  const trimmed = comments.map((line) => line.trim());
  for (const convention of [fields, legends, dataItems, numbered]) {
    const names = convention(trimmed, width);
    if (names) return names;
  }
  return undefined;
}
