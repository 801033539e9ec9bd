// Reads from the environment which rank mpirun, srun or a Slurm job array has given this process.
import { cpus } from "node:os";
import { clamp, range } from "../support/arrays.js";
import { InputError } from "../support/errors.js";
import { coresOfJob, type Environment } from "./cores.js";
import { rankInArray, type RankReservations } from "./job-array.js";
import { processStatus } from "./system-files.js";

/** Identifies one process, `rank`, among `ranks` processes. Ranks count from 0. */
export interface RankInfo {
  rank: number;
  ranks: number;
}

/** Describes a process that runs alone. */
export const SINGLE_RANK: RankInfo = { rank: 0, ranks: 1 };

/** Describes how this process was started. Under a plain mpirun or srun, the two fields are equal. */
export interface Launch {
  /** Places this process among all that divide the run, over every task of a job array. */
  world: RankInfo;
  /** Places this process among those of one mpirun or srun, which run at the same time and share a standard output. */
  group: RankInfo;
}

/** Slurm gives the steps that it makes itself, such as a batch script, a number from here up, a negative one or a name. */
const FIRST_SPECIAL_STEP = 0xfffffff0;
const MAX_RANKS = 1e6;

/** Reads a variable that must be a whole number. It returns undefined if the variable is unset or empty. */
function readWholeNumber(environment: Environment, name: string): number | undefined {
  const text = environment[name]?.trim();
  if (!text) return undefined;
  if (/^\d+$/.test(text)) return Number(text);
  throw new InputError(`The environment has ${name}=${text}, which is not a whole number. Correct it, or unset it.`);
}

/** Refuses a rank that is out of range. `source` names the variables that it came from. */
function checkedRank(rank: number, ranks: number, source: string): RankInfo {
  if (Number.isInteger(rank) && rank >= 0 && rank < ranks && ranks <= MAX_RANKS) return { rank, ranks };
  throw new InputError(
    `The environment (${source}) makes this process rank ${rank} of ${ranks}. Ranks count from 0: correct it, or set SHADOW_VMC_RANK and SHADOW_VMC_RANKS.`,
  );
}

/** Reads a rank and the number of ranks from two variables. It returns undefined unless both are set. */
function readRank(environment: Environment, rankVariable: string, ranksVariable: string): RankInfo | undefined {
  const rank = readWholeNumber(environment, rankVariable);
  const ranks = readWholeNumber(environment, ranksVariable);
  if (rank === undefined || ranks === undefined) return undefined;
  return checkedRank(rank, ranks, `${rankVariable}, ${ranksVariable}`);
}

/** Returns the ID of the Slurm job step. Each srun starts a step of its own. */
function slurmStepId(environment: Environment): string | undefined {
  return (environment.SLURM_STEP_ID ?? environment.SLURM_STEPID)?.trim();
}

/**
 * Tells whether this command was typed into the shell of `srun --pty`, which is task 0 of its step. SLURM_PTY_PORT alone
 * cannot tell, because every srun from that shell inherits it. But Slurm gives no other task a controlling terminal.
 */
function isInSlurmShell(environment: Environment): boolean {
  if (!environment.SLURM_PTY_PORT || environment.SLURM_PROCID !== "0") return false;
  const taskPid = readWholeNumber(environment, "SLURM_TASK_PID");
  // Under `srun --pty shadow-vmc`, the task with the terminal is this process itself and not a shell.
  if (taskPid === process.pid) return false;
  // Both processes are asked: under setsid only the shell has the terminal, and a container may hide the shell.
  return [process.pid, taskPid].some((pid) => pid !== undefined && processStatus(pid).hasControllingTerminal);
}

/** Returns the rank under srun. A batch script or a shell runs alone, though it has SLURM_PROCID and SLURM_NTASKS too. */
function srunRank(environment: Environment): RankInfo | undefined {
  const step = slurmStepId(environment);
  const isSpecialStep = step && !(/^\d+$/.test(step) && Number(step) < FIRST_SPECIAL_STEP);
  if (isSpecialStep || isInSlurmShell(environment)) return undefined;
  const isBatchScript = !step && environment.SLURM_JOB_ID && environment.SLURM_PROCID === "0";
  return (
    readRank(environment, "SLURM_PROCID", "SLURM_STEP_NUM_TASKS") ??
    (isBatchScript ? undefined : readRank(environment, "SLURM_PROCID", "SLURM_NTASKS"))
  );
}

/**
 * Returns the rank under the mpirun of MPICH or Intel MPI, which also sets MPI_LOCALNRANKS. Without that variable,
 * PMI_RANK is ignored inside a Slurm step: Slurm's pmi2 plugin gives it to a shell too, and later steps inherit it.
 */
function pmiRank(environment: Environment): RankInfo | undefined {
  const isFromSlurm = slurmStepId(environment) && !environment.MPI_LOCALNRANKS;
  return isFromSlurm ? undefined : readRank(environment, "PMI_RANK", "PMI_SIZE");
}

/** Returns this task's rank among the tasks of a Slurm job array, or `SINGLE_RANK` outside an array. */
function arrayRank(environment: Environment, reservations?: RankReservations): RankInfo {
  const read = (name: string): number | undefined => readWholeNumber(environment, `SLURM_ARRAY_${name}`);
  const jobId = read("JOB_ID") ?? 0;
  const id = read("TASK_ID");
  const firstId = read("TASK_MIN") ?? 0;
  const step = Math.max(read("TASK_STEP") ?? 1, 1);
  const maxId = read("TASK_MAX");
  const taskCount = read("TASK_COUNT") ?? (maxId === undefined ? undefined : Math.floor((maxId - firstId) / step) + 1);
  if (id === undefined || taskCount === undefined) return SINGLE_RANK;
  const lastId = maxId ?? firstId + (taskCount - 1) * step;
  const rank = rankInArray({ jobId, id, firstId, lastId, taskCount }, reservations);
  return checkedRank(rank, taskCount, "SLURM_ARRAY_TASK_ID");
}

/** Returns the rank that the user has set with SHADOW_VMC_RANK and SHADOW_VMC_RANKS, which overrides any launcher. */
function manualRank(environment: Environment): RankInfo | undefined {
  const ranks = readWholeNumber(environment, "SHADOW_VMC_RANKS");
  const rank = readWholeNumber(environment, "SHADOW_VMC_RANK");
  if (ranks === undefined && rank === undefined) return undefined;
  if (ranks === 1 && !rank) return SINGLE_RANK;
  const rankInfo = readRank(environment, "SHADOW_VMC_RANK", "SHADOW_VMC_RANKS");
  if (!rankInfo) throw new InputError("SHADOW_VMC_RANK and SHADOW_VMC_RANKS go together. Set both, or neither.");
  return rankInfo;
}

/**
 * Finds this process's rank under Open MPI, MPICH, Intel MPI or srun, each of which may run inside a task of a Slurm job
 * array. The tasks of an array with gaps need `reservations` to agree on their ranks.
 */
export function launchOf(environment: Environment, reservations?: RankReservations): Launch {
  const manual = manualRank(environment);
  if (manual) return { world: manual, group: SINGLE_RANK };
  const group =
    readRank(environment, "OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE") ??
    pmiRank(environment) ??
    srunRank(environment) ??
    SINGLE_RANK;
  const task = arrayRank(environment, reservations);
  return { world: { rank: task.rank * group.ranks + group.rank, ranks: task.ranks * group.ranks }, group };
}

/** Tells whether the launcher is Open MPI 5. On Ctrl-C it stops forwarding output, and kills its ranks 0.25 s after SIGTERM. */
export function dropsOutputOnStop(environment: Environment): boolean {
  return environment.PRTE_LAUNCHED !== undefined;
}

/** Says why the same command may have run before: Slurm has requeued the job, or the user may have resubmitted a task. */
export type RerunReason = "requeued job" | "array task";

export function rerunReason(environment: Environment): RerunReason | undefined {
  if (readWholeNumber(environment, "SLURM_RESTART_COUNT")) return "requeued job";
  return environment.SLURM_ARRAY_TASK_ID ? "array task" : undefined;
}

/** Counts the tasks of this srun on this node. Slurm lists them for every node, and writes 2, 2, 2, 1 as "2(x3),1". */
function srunTasksOnNode(environment: Environment): number | undefined {
  const entries = (environment.SLURM_STEP_TASKS_PER_NODE ?? "").matchAll(/(\d+)(?:\(x(\d+)\))?/g);
  const tasksPerNode = [...entries].flatMap(([, tasks, nodes = "1"]) => range(Number(nodes), () => Number(tasks)));
  return tasksPerNode.at(readWholeNumber(environment, "SLURM_NODEID") ?? 0);
}

/**
 * Divides the job's cores on this node among its ranks there, and returns one rank's part. A launcher that does not bind
 * its ranks lets each see all of the job's cores, so `visibleCores` is only an upper limit.
 */
export function coresOfRank(environment: Environment, visibleCores: number, quota?: number): number {
  const read = (name: string): number | undefined => readWholeNumber(environment, name);
  const ranksOnNode =
    read("OMPI_COMM_WORLD_LOCAL_SIZE") ?? read("MPI_LOCALNRANKS") ?? srunTasksOnNode(environment) ?? 1;
  const jobCores = coresOfJob(environment, Math.max(cpus().length, visibleCores), quota);
  const coresPerRank = Math.floor(jobCores / ranksOnNode);
  return clamp(Math.min(coresPerRank, read("SLURM_CPUS_PER_TASK") ?? Infinity), 1, visibleCores);
}
