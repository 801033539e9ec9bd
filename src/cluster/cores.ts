// How many cores this process may use.
import { hostname } from "node:os";
import { posix } from "node:path";
import { systemFile } from "../io/readers/system-file.js";
import { sum } from "../support/arrays.js";

export type Environment = Record<string, string | undefined>;

/** What is absent, unlimited or no count sets no limit. */
function countOf(value: string | number | undefined): number | undefined {
  return Number(value) > 0 && Number(value) < Infinity ? Number(value) : undefined;
}

function rowsOf(text: string): string[][] {
  return text.split("\n").map((line) => line.trim().split(/\s+/));
}

/** In cores: the least CPU quota of this process's cgroup and of those around it, under version 1 or 2. */
export function cgroupQuota(read: (path: string) => string = systemFile): number {
  const groups = read("/proc/self/cgroup");
  const quotas = rowsOf(read("/proc/self/mountinfo")).flatMap((mount) => {
    const [root, point] = mount.slice(3);
    const [type, , options = ""] = mount.slice(-3);
    const isUnified = type === "cgroup2";
    if (!isUnified && !(type === "cgroup" && options.split(",").includes("cpu"))) return [];
    const group = (isUnified ? /^0::(.*)$/m : /^\d+:(?:[^:]*,)?cpu(?:,[^:]*)?:(.*)$/m).exec(groups)?.[1] ?? root;
    // A container may have only its own group mounted, and still see the host's name for it.
    const inside = posix.relative(root, group);
    const names = inside.startsWith("..") || !inside ? [""] : ["", ...inside.split("/")];
    return names.map((_, depth) => {
      const file = (name: string): string => read(posix.join(point, ...names.slice(0, depth + 1), name));
      const [quota, period] = isUnified
        ? file("cpu.max").split(" ")
        : [file("cpu.cfs_quota_us"), file("cpu.cfs_period_us")];
      return countOf(Number(quota) / Number(period)) ?? Infinity;
    });
  });
  return Math.min(...quotas);
}

/** The slots of this machine, in a scheduler's rows of a host and its slots. A row with no number is one slot. */
function slotsHere(rows: readonly string[][]): number | undefined {
  const short = (host: string): string => host.split(".")[0].toLowerCase();
  const own = rows.filter(([host]) => short(host) === short(hostname()));
  return countOf(sum(own.map(([, slots]) => countOf(slots) ?? 1)));
}

/** The cores that Slurm, PBS, LSF or Grid Engine has given the job on this machine. */
export function allocation(environment: Environment): number {
  const count = (name: string): number | undefined => countOf(environment[name]);
  const listed = (name: string): number | undefined =>
    environment[name] ? slotsHere(rowsOf(systemFile(environment[name]))) : undefined;
  const lsfHosts = environment.LSB_MCPU_HOSTS?.match(/\S+\s+\d+/g) ?? [];
  return (
    count("SLURM_CPUS_ON_NODE") ??
    count("SLURM_CPUS_PER_TASK") ??
    // PBS Pro counts a chunk's cores in NCPUS, and lists a host once for each MPI rank; Torque once for each core.
    countOf(Math.max(count("NCPUS") ?? 0, listed("PBS_NODEFILE") ?? count("PBS_NUM_PPN") ?? count("PBS_NP") ?? 0)) ??
    slotsHere(rowsOf(lsfHosts.join("\n"))) ??
    count("LSB_DJOB_NUMPROC") ??
    listed("PE_HOSTFILE") ??
    count("NSLOTS") ??
    Infinity
  );
}

/** Of a machine's cores, those that the job may keep busy. */
export function coresOfJob(environment: Environment, cores: number, quota: number = cgroupQuota()): number {
  return Math.max(1, Math.floor(Math.min(cores, allocation(environment), quota)));
}
