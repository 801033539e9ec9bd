// Tests the limits that containers and schedulers set on a job's cores.
import { writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { allocatedCores, cgroupQuota } from "../../src/cluster/cores.js";
import { scratch } from "../helpers/cli.js";

const quotaOf = (files: Record<string, string>) => cgroupQuota((path) => files[path] ?? "");

test("the least quota of a cgroup and those around it counts, under version 2", () => {
  const files = {
    "/proc/self/cgroup": "0::/batch/job7/step\n",
    "/proc/self/mountinfo": "30 25 0:26 / /sys/fs/cgroup rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate\n",
    "/sys/fs/cgroup/batch/cpu.max": "800000 100000\n",
    "/sys/fs/cgroup/batch/job7/cpu.max": "125000 50000\n",
    "/sys/fs/cgroup/batch/job7/step/cpu.max": "max 100000\n",
    "/sys/fs/cgroup/other/cpu.max": "100000 100000\n",
  };
  assert.is(quotaOf(files), 2.5);
  assert.is(quotaOf({ ...files, "/proc/self/cgroup": "0::/\n" }), Infinity);
  assert.is(quotaOf({ ...files, "/proc/self/cgroup": "0::/\n", "/sys/fs/cgroup/cpu.max": "300000 100000\n" }), 3);
  assert.is(quotaOf({}), Infinity);
});

test("the least quota counts under version 1 too, also in a container that has only its own group mounted", () => {
  const quota = (folder: string, microseconds: number) => ({
    [`/cg/cpu,cpuacct${folder}/cpu.cfs_quota_us`]: `${microseconds}\n`,
    [`/cg/cpu,cpuacct${folder}/cpu.cfs_period_us`]: "100000\n",
  });
  const mounted = (root: string) => ({
    "/proc/self/cgroup": "5:cpuset:/elsewhere\n4:cpu,cpuacct:/pods/box\n0::/\n",
    "/proc/self/mountinfo": `40 30 0:31 ${root} /cg/cpu,cpuacct rw - cgroup cgroup rw,cpu,cpuacct\n`,
  });
  assert.is(quotaOf({ ...mounted("/"), ...quota("", -1), ...quota("/pods", 400000), ...quota("/pods/box", -1) }), 4);
  assert.is(quotaOf({ ...mounted("/pods/box"), ...quota("", 600000) }), 6);
  assert.is(quotaOf({ ...mounted("/"), ...quota("/pods/box", -1) }), Infinity);
});

test("each scheduler's allocation is what it gives on this machine, not on all", () => {
  const here = hostname();
  const file = (...lines: string[]) => {
    const path = join(scratch(), "hosts");
    writeFileSync(path, `${lines.join("\n")}\n`);
    return path;
  };
  const cases = [
    [{}, Infinity],
    [{ SLURM_CPUS_ON_NODE: "12", SLURM_CPUS_PER_TASK: "3" }, 12],
    [{ NCPUS: "6", PBS_NODEFILE: file(here, "far") }, 6],
    [{ PBS_NP: "5", PBS_NODEFILE: file(here, here, `${here}.example`, "far", "far") }, 3],
    [{ PBS_NP: "16", PBS_NUM_PPN: "8" }, 8],
    [{ LSB_DJOB_NUMPROC: "11", LSB_MCPU_HOSTS: `far 4 ${here} 7 ` }, 7],
    [{ LSB_DJOB_NUMPROC: "11" }, 11],
    [{ NSLOTS: "9", PE_HOSTFILE: file("far 4 all.q@far UNDEFINED", `${here} 5 all.q@${here} UNDEFINED`) }, 5],
    [{ NSLOTS: "9", PE_HOSTFILE: join(scratch(), "missing") }, 9],
    [{ NSLOTS: "many", NCPUS: "0" }, Infinity],
  ];
  for (const [environment, cores] of cases) assert.is(allocatedCores(environment), cores, JSON.stringify(environment));
});

test.run();
