// Finds how many cores a job may use, within the limits of its scheduler and its container.
import { hostname } from "node:os";
import { posix } from "node:path";
import { range, sum } from "../support/arrays.js";
import { readSystemFile } from "./system-files.js";

/** Holds environment variables, as `process.env` does. */
export type Environment = Record<string, string | undefined>;

type ReadFile = (path: string) => string;

/** Returns a value as a positive, finite number. Anything else, such as "max" or −1, sets no limit and gives undefined. */
function asLimit(value: string | number | undefined): number | undefined {
  const number = Number(value);
  return number > 0 && number < Infinity ? number : undefined;
}

/** Splits a text into its lines, and each line into its words. */
function wordsByLine(text: string): string[][] {
  return text.split("\n").map((line) => line.trim().split(/\s+/));
}

/** Describes a mounted hierarchy of control groups (cgroups) that can limit CPU time. */
interface CgroupMount {
  version: 1 | 2;
  /** This cgroup appears at the mount point. */
  root: string;
  mountPoint: string;
}

function cpuCgroupMounts(read: ReadFile): CgroupMount[] {
  return wordsByLine(read("/proc/self/mountinfo")).flatMap((fields): CgroupMount[] => {
    const [root, mountPoint] = fields.slice(3);
    const [type, , options = ""] = fields.slice(-3);
    if (type === "cgroup2") return [{ version: 2, root, mountPoint }];
    return type === "cgroup" && options.split(",").includes("cpu") ? [{ version: 1, root, mountPoint }] : [];
  });
}

/** Lists the directories of this process's cgroup and of every cgroup around it, as far as they are mounted. */
function cgroupDirectories({ version, root, mountPoint }: CgroupMount, read: ReadFile): string[] {
  const pattern = version === 2 ? /^0::(.*)$/m : /^\d+:(?:[^:]*,)?cpu(?:,[^:]*)?:(.*)$/m;
  const ownGroup = pattern.exec(read("/proc/self/cgroup"))?.[1] ?? root;
  // A container may have only its own cgroup mounted, and still see the host's name for it.
  const relativePath = posix.relative(root, ownGroup);
  const names = !relativePath || relativePath.startsWith("..") ? [] : relativePath.split("/");
  return range(names.length + 1, (depth) => posix.join(mountPoint, ...names.slice(0, depth)));
}

/** Returns one cgroup's CPU quota, in cores: the CPU time that it may use in a period, divided by that period. */
function quotaIn(directory: string, version: 1 | 2, read: ReadFile): number {
  const readHere = (name: string): string => read(posix.join(directory, name));
  const [quota, period] =
    version === 2 ? readHere("cpu.max").split(" ") : ["cpu.cfs_quota_us", "cpu.cfs_period_us"].map(readHere);
  return asLimit(Number(quota) / Number(period)) ?? Infinity;
}

/** Returns the smallest CPU quota, in cores, of this process's cgroup and those around it. Without one it is Infinity. */
export function cgroupQuota(read: ReadFile = readSystemFile): number {
  const quotas = cpuCgroupMounts(read).flatMap((mount) =>
    cgroupDirectories(mount, read).map((directory) => quotaIn(directory, mount.version, read)),
  );
  return Math.min(...quotas);
}

/** Counts this machine's slots in a scheduler's list. Each line has a host name and its slots, which default to one. */
function slotsOnThisHost(hostList: string): number | undefined {
  const shortName = (host: string): string => host.split(".")[0].toLowerCase();
  const ownLines = wordsByLine(hostList).filter(([host]) => shortName(host) === shortName(hostname()));
  return asLimit(sum(ownLines.map(([, slots]) => asLimit(slots) ?? 1)));
}

/** Returns the cores that Slurm, PBS, LSF or Grid Engine has given the job on this machine, or else Infinity. */
export function allocatedCores(environment: Environment): number {
  const count = (name: string): number | undefined => asLimit(environment[name]);
  const slotsInFile = (name: string): number | undefined =>
    environment[name] ? slotsOnThisHost(readSystemFile(environment[name])) : undefined;

  const slurm = count("SLURM_CPUS_ON_NODE") ?? count("SLURM_CPUS_PER_TASK");
  // PBS Pro counts the cores in NCPUS, and lists a host once for each MPI rank. Torque lists it once for each core.
  const pbsSlots = slotsInFile("PBS_NODEFILE") ?? count("PBS_NUM_PPN") ?? count("PBS_NP");
  const pbs = asLimit(Math.max(count("NCPUS") ?? 0, pbsSlots ?? 0));
  // LSF has its whole list on one line, as in "hostA 4 hostB 8".
  const lsfHosts = environment.LSB_MCPU_HOSTS?.match(/\S+\s+\d+/g) ?? [];
  const lsf = slotsOnThisHost(lsfHosts.join("\n")) ?? count("LSB_DJOB_NUMPROC");
  const gridEngine = slotsInFile("PE_HOSTFILE") ?? count("NSLOTS");
  return slurm ?? pbs ?? lsf ?? gridEngine ?? Infinity;
}

/** Returns how many of a machine's cores the job may keep busy, which is at least one. */
export function coresOfJob(environment: Environment, machineCores: number, quota: number = cgroupQuota()): number {
  return Math.max(1, Math.floor(Math.min(machineCores, allocatedCores(environment), quota)));
}
