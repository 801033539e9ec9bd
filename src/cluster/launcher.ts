// Reads from the environment which rank mpirun, srun or a Slurm job array has made this process.
import { cpus } from "node:os";
import { WHOLE, type Share } from "../io/folders/share.js";
import { clamp, range } from "../support/arrays.js";
import { InputError } from "../support/errors.js";
import { coresOfJob, type Environment } from "./cores.js";
import { rankInArray } from "./job-array.js";
import { hasTerminal } from "./process-status.js";

/** What a launcher has made of this process. */
export interface Launch {
  share: Share;
  /** This process among those that run at once and have one standard output: one mpirun's or srun's. */
  team: Share;
}

/** Slurm numbers the steps that it makes itself, such as a batch script, from here up; or below 0, or by name. */
const FIRST_SPECIAL_STEP = 0xfffffff0;
const MOST_RANKS = 1e6;

function wholeNumber(environment: Environment, name: string): number | undefined {
  const text = environment[name]?.trim();
  if (!text) return undefined;
  if (/^\d+$/.test(text)) return Number(text);
  throw new InputError(`The environment has ${name}=${text}, which is not a whole number. Correct it, or unset it.`);
}

function checked(rank: number, ranks: number, source: string): Share {
  if (Number.isInteger(rank) && rank >= 0 && rank < ranks && ranks <= MOST_RANKS) return { rank, ranks };
  throw new InputError(
    `The environment (${source}) makes this process rank ${rank} of ${ranks}. Ranks count from 0: correct it, or set SHADOW_VMC_RANK and SHADOW_VMC_RANKS.`,
  );
}

function shareFrom(environment: Environment, rankName: string, ranksName: string): Share | undefined {
  const [rank, ranks] = [wholeNumber(environment, rankName), wholeNumber(environment, ranksName)];
  return rank === undefined || ranks === undefined ? undefined : checked(rank, ranks, `${rankName}, ${ranksName}`);
}

function slurmStep(environment: Environment): string | undefined {
  return (environment.SLURM_STEP_ID ?? environment.SLURM_STEPID)?.trim();
}

/**
 * Whether this command was typed into the shell of `srun --pty`, which is task 0 of its step. Every later srun inherits
 * that shell's SLURM_PTY_PORT, so the variable does not settle it. But Slurm gives no other task a controlling terminal.
 */
function isInSlurmShell(environment: Environment): boolean {
  if (!environment.SLURM_PTY_PORT || environment.SLURM_PROCID !== "0") return false;
  const task = wholeNumber(environment, "SLURM_TASK_PID");
  // Under `srun --pty shadow-vmc`, the task with the terminal is this process and no shell.
  if (task === process.pid) return false;
  // Under setsid only the shell has the terminal, and a container may hide the shell.
  return hasTerminal(process.pid) || (task !== undefined && hasTerminal(task));
}

/** A batch script and an interactive shell have SLURM_PROCID=0 and the job's SLURM_NTASKS too, but are alone. */
function srunTask(environment: Environment): Share | undefined {
  const step = slurmStep(environment);
  const isSpecial = step && !(/^\d+$/.test(step) && Number(step) < FIRST_SPECIAL_STEP);
  if (isSpecial || isInSlurmShell(environment)) return undefined;
  const isScript = !step && environment.SLURM_JOB_ID && environment.SLURM_PROCID === "0";
  return (
    shareFrom(environment, "SLURM_PROCID", "SLURM_STEP_NUM_TASKS") ??
    (isScript ? undefined : shareFrom(environment, "SLURM_PROCID", "SLURM_NTASKS"))
  );
}

/**
 * The rank from the mpirun of MPICH or Intel MPI, which also sets MPI_LOCALNRANKS. Slurm's pmi2 plugin gives PMI_RANK and
 * PMI_SIZE to a shell too, and later steps inherit them. So within a step, Slurm's own variables are the ones to trust.
 */
function pmiRank(environment: Environment): Share | undefined {
  const isFromSlurm = slurmStep(environment) && !environment.MPI_LOCALNRANKS;
  return isFromSlurm ? undefined : shareFrom(environment, "PMI_RANK", "PMI_SIZE");
}

/** Whether the launcher is Open MPI 5, which on Ctrl-C stops forwarding output and kills its ranks 0.25 s after SIGTERM. */
export function dropsOutputOnStop(environment: Environment): boolean {
  return environment.PRTE_LAUNCHED !== undefined;
}

function arrayTask(environment: Environment, folder?: string): Share {
  const read = (name: string): number | undefined => wholeNumber(environment, `SLURM_ARRAY_${name}`);
  const [job = 0, id, first = 0] = ["JOB_ID", "TASK_ID", "TASK_MIN"].map(read);
  const [given, step, last] = ["TASK_COUNT", "TASK_STEP", "TASK_MAX"].map(read);
  const count = given ?? (last === undefined ? undefined : Math.floor((last - first) / (step || 1)) + 1);
  if (id === undefined || count === undefined) return WHOLE;
  const task = { job, id, first, last: last ?? first + (count - 1) * (step || 1), count };
  return checked(rankInArray(task, folder), count, "SLURM_ARRAY_TASK_ID");
}

/** Why the same command may have been here before: a job that Slurm has requeued, or an array's task that is sent again. */
export type Repetition = "requeued" | "task";

export function repetitionOf(environment: Environment): Repetition | undefined {
  if (wholeNumber(environment, "SLURM_RESTART_COUNT")) return "requeued";
  return environment.SLURM_ARRAY_TASK_ID ? "task" : undefined;
}

/**
 * The rank that Open MPI, MPICH or Intel MPI, srun and a Slurm job array give, alone or nested.
 * `folder` is the one that the ranks share: the tasks of an array with gaps need it to agree on theirs.
 */
export function launchOf(environment: Environment, folder?: string): Launch {
  const ranks = wholeNumber(environment, "SHADOW_VMC_RANKS");
  const rank = wholeNumber(environment, "SHADOW_VMC_RANK");
  if (ranks === 1 && !rank) return { share: WHOLE, team: WHOLE };
  if (ranks !== undefined || rank !== undefined) {
    const share = shareFrom(environment, "SHADOW_VMC_RANK", "SHADOW_VMC_RANKS");
    if (!share) throw new InputError("SHADOW_VMC_RANK and SHADOW_VMC_RANKS go together. Set both, or neither.");
    return { share, team: WHOLE };
  }
  const team =
    shareFrom(environment, "OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE") ??
    pmiRank(environment) ??
    srunTask(environment) ??
    WHOLE;
  const task = arrayTask(environment, folder);
  return { share: { rank: task.rank * team.ranks + team.rank, ranks: task.ranks * team.ranks }, team };
}

/** The tasks of this srun on this node. Slurm writes 2, 2, 2, 1 as "2(x3),1". */
function srunNeighbours(environment: Environment): number | undefined {
  const counts = [...(environment.SLURM_STEP_TASKS_PER_NODE ?? "").matchAll(/(\d+)(?:\(x(\d+)\))?/g)].flatMap(
    ([, tasks, nodes = "1"]) => range(Number(nodes), () => Number(tasks)),
  );
  return counts.at(wholeNumber(environment, "SLURM_NODEID") ?? 0);
}

/** The cores that are a rank's own: a launcher that does not bind its ranks lets each see all of the job's. */
export function coresOfRank(environment: Environment, visible: number, quota?: number): number {
  const read = (name: string): number | undefined => wholeNumber(environment, name);
  const neighbours = read("OMPI_COMM_WORLD_LOCAL_SIZE") ?? read("MPI_LOCALNRANKS") ?? srunNeighbours(environment) ?? 1;
  const part = Math.floor(coresOfJob(environment, Math.max(cpus().length, visible), quota) / neighbours);
  return clamp(Math.min(part, read("SLURM_CPUS_PER_TASK") ?? part), 1, visible);
}
