// The papers behind a calculation's wave function, method and potential.
import type { Config } from "../../config/schema.js";
import { hasPath, hasShadows, isFermionic } from "../../physics/helium.js";

/** A paper, and the part of the calculation that it describes. */
export interface Reference {
  subject: string;
  citation: string;
}

const POTENTIALS: Partial<Record<Config["potential"], string>> = {
  hfdhe2: "Aziz, Nain, Carley, Taylor and McConville, J. Chem. Phys. 70, 4330 (1979)",
  "hfd-b": "Aziz, McCourt and Wong, Mol. Phys. 61, 1487 (1987)",
  "hfd-b3": "Aziz, Janzen and Moldover, Phys. Rev. Lett. 74, 1586 (1995)",
  przybytek: "Przybytek, Cencek, Komasa, Łach, Jeziorski and Szalewicz, Phys. Rev. Lett. 104, 183003 (2010)",
  "lennard-jones": "de Boer and Michels, Physica 5, 945 (1938)",
};

const PAPERS: [subject: string, citation: string, isUsed: (config: Config) => boolean][] = [
  [
    "Jastrow function",
    "McMillan, Phys. Rev. 138, A442 (1965)",
    (config) => !hasShadows(config) && !isFermionic(config),
  ],
  [
    "Slater-Jastrow function",
    "Ceperley, Chester and Kalos, Phys. Rev. B 16, 3081 (1977)",
    ({ wavefunction }) => wavefunction === "jsd",
  ],
  ["shadow wave function", "Vitiello, Runge and Kalos, Phys. Rev. Lett. 60, 1970 (1988)", hasShadows],
  [
    "antisymmetric shadow wave function",
    "Pederiva, Vitiello, Gernoth, Fantoni and Reatto, Phys. Rev. B 53, 15129 (1996)",
    ({ wavefunction }) => wavefunction === "aswf",
  ],
  [
    "fermionic shadow wave function",
    "Calcavecchia, Pederiva, Kalos and Kühne, Phys. Rev. E 90, 053304 (2014)",
    ({ wavefunction }) => wavefunction === "fswf",
  ],
  ["lattice sites", "Nosanow, Phys. Rev. 146, 120 (1966)", ({ nosanow }) => nosanow !== undefined],
  ["triplets", "Schmidt, Kalos, Lee and Chester, Phys. Rev. Lett. 45, 573 (1980)", ({ triplet }) => Boolean(triplet)],
  ["backflow", "Schmidt, Lee, Kalos and Chester, Phys. Rev. Lett. 47, 807 (1981)", ({ backflow }) => backflow],
  ["twisted boundaries", "Lin, Zong and Ceperley, Phys. Rev. E 64, 016702 (2001)", ({ twist }) => Boolean(twist)],
  ["diffusion", "Umrigar, Nightingale and Runge, J. Chem. Phys. 99, 2865 (1993)", ({ method }) => method === "dmc"],
  ["path integral", "Sarsa, Schmidt and Magro, J. Chem. Phys. 113, 1366 (2000)", hasPath],
  ["shadow ends", "Galli and Reatto, Mol. Phys. 101, 1697 (2003)", (config) => hasPath(config) && hasShadows(config)],
  ["fourth-order action", "Chin, Phys. Lett. A 226, 344 (1997)", hasPath],
];

export function referencesOf(config: Config): Reference[] {
  const potential = POTENTIALS[config.potential];
  return [
    ...PAPERS.flatMap(([subject, citation, isUsed]) => (isUsed(config) ? { subject, citation } : [])),
    ...(potential ? [{ subject: "potential", citation: potential }] : []),
  ];
}

/** "Aziz et al. (1979)" */
export function shortCitation({ citation }: Reference): string {
  const [first] = citation.split(",");
  const hasMore = citation.slice(first.length).includes(" and ");
  return `${first}${hasMore ? " et al." : ""}${citation.slice(citation.lastIndexOf(" ("))}`;
}
