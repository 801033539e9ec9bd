// The programs beside Node that tests call. `.ci/apt` installs them on Debian.
import { spawnSync } from "node:child_process";
import { findChromium, programsNamed } from "../../scripts/programs.js";
import { announce } from "../../scripts/test/events.js";

/** The first of the programs whose output for these arguments matches. */
const answering = (programs: string[], args: string[], answer: RegExp) =>
  programs.find((path) => answer.test(spawnSync(path, args, { encoding: "utf8" }).stdout ?? ""));

const pythonWith = (library: string) =>
  answering(
    programsNamed("python3"),
    ["-c", `import importlib.util as u; print(bool(u.find_spec("${library}")))`],
    /True/,
  );

const FINDERS = {
  ase: () => pythonWith("ase"),
  matplotlib: () => pythonWith("matplotlib"),
  pandas: () => pythonWith("pandas"),
  bash: () => programsNamed("bash").at(0),
  chromium: findChromium,
  mpich: () => answering(programsNamed("mpirun.mpich", "mpirun"), ["--version"], /HYDRA/),
  openmpi: () => answering(programsNamed("mpirun.openmpi", "mpirun"), ["--version"], /Open MPI|OpenRTE/),
  script: () => answering(programsNamed("script"), ["--version"], /util-linux/),
  setpriv: () => programsNamed("setpriv").at(0),
  sh: () => programsNamed("sh").at(0),
};

type Tool = keyof typeof FINDERS;

/** For a Python library, a Python that has it; for an MPI, its mpirun. */
export const pathOf = (tool: Tool) => FINDERS[tool]();

/** A test starts with `if (lacks("chromium")) return;`, and is then reported as skipped for want of it. */
export function lacks(...tools: Tool[]) {
  const missing = tools.filter((tool) => !pathOf(tool));
  if (missing.length > 0) announce("skip", missing.join(", "));
  return missing.length > 0;
}
