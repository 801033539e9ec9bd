// The other ways in which people write names, numbers and truth values.

/** The paper's names, and other common ones, for settings and for their values. */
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
    aziz: "hfdhe2",
    aziz79: "hfdhe2",
    aziz1979: "hfdhe2",
    aziz87: "hfdb",
    aziz1987: "hfdb",
    hfdbhe: "hfdb",
    hfdb3fci1: "hfdb3",
    aziz95: "hfdb3",
    aziz1995: "hfdb3",
    averaged: "average",
    diffusion: "dmc",
    variational: "vmc",
    pathintegral: "pigs",
    spigs: "pigs",
    vpi: "pigs",
    dt: "timestep",
    lj: "lennardjones",
    gd: "gaussiandeterminant",
    permutationmove: "permutationmoves",
    rdomainconstraint: "rdomain",
    rsdomainconstraint: "rsdomain",
    jsdapproximation: "jsdguide",
    saveragedmarginal: "shadowaverage",
    saveragedmarginaldistribution: "shadowaverage",
  }),
);

/** A name without its letter case, separators and raised digits: ³He is 3he, and J-SD is jsd. */
function bare(name: string): string {
  return name
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[\s_()\p{Dash}]/gu, "");
}

/** The candidate that a name is another spelling of, if any. */
export function spelledAs<T extends string>(name: string, candidates: readonly T[]): T | undefined {
  const wanted = SYNONYMS.get(bare(name)) ?? bare(name);
  return candidates.find((candidate) => bare(candidate) === wanted);
}

/** A decimal number, with e or Fortran's d before its exponent. Anything else is left as it is. */
export function readNumber(text: string): number | string {
  const plain = text.trim().replaceAll("−", "-").replace(/d/i, "e");
  return /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(plain) ? Number(plain) : text;
}

/** True or false, as Python, Fortran or a person writes it. Anything else is left as it is. */
export function readTruth(text: string): boolean | string {
  if (/^(true|\.true\.|yes)$/i.test(text.trim())) return true;
  return /^(false|\.false\.|no)$/i.test(text.trim()) ? false : text;
}
