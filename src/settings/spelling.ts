// Recognises the other ways in which people write names, numbers and truth values.

/** The paper's names for settings and their values, and the British spellings. Both sides are in their bare form. */
const SYNONYMS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    n: "atoms",
    rho: "density",
    ρ: "density",
    polarised: "polarized",
    optimised: "optimized",
    ms: "groupsize",
    ns: "shadowcopies",
    "3he": "he3",
    "4he": "he4",
    helium3: "he3",
    helium4: "he4",
    gd: "gaussiandeterminant",
    permutationmove: "permutationmoves",
    rdomainconstraint: "rdomain",
    rsdomainconstraint: "rsdomain",
    jsdapproximation: "jsdguide",
    saveragedmarginal: "shadowaverage",
    saveragedmarginaldistribution: "shadowaverage",
  }),
);

/** Strips a name of its letter case, separators and raised digits: ³He is 3he, and J-SD is jsd. */
function bare(name: string): string {
  return name
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[\s_()\p{Dash}]/gu, "");
}

/** Returns the candidate of which a name is another spelling, if there is one. */
export function spelledAs<T extends string>(name: string, candidates: readonly T[]): T | undefined {
  const wanted = SYNONYMS.get(bare(name)) ?? bare(name);
  return candidates.find((candidate) => bare(candidate) === wanted);
}

/** Reads a decimal number, with e or Fortran's d before its exponent. Any other text is returned as it is. */
export function readNumber(text: string): number | string {
  const plain = text.trim().replaceAll("−", "-").replace(/d/i, "e");
  return /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(plain) ? Number(plain) : text;
}

/** Reads true or false, as Python, Fortran or a person writes it. Any other text is returned as it is. */
export function readTruth(text: string): boolean | string {
  if (/^(true|\.true\.|yes)$/i.test(text.trim())) return true;
  return /^(false|\.false\.|no)$/i.test(text.trim()) ? false : text;
}
