// Tests how a process finds its rank and its cores in a launcher's environment.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { coresOfRank, launchOf } from "../../src/cluster/launcher.js";
import { arrayTaskVariables, BATCH_SCRIPT, parseVariables, SRUN } from "../helpers/folders.js";

test("each launcher's variables give the rank, and a process that is alone in an allocation has none", () => {
  const cases = [
    ["HOME=/", 0, 1],
    ["OMPI_COMM_WORLD_RANK=1 OMPI_COMM_WORLD_SIZE=2", 1, 2],
    ["PMI_RANK=2 PMI_SIZE=3", 2, 3],
    [SRUN, 3, 4],
    ["SLURM_JOB_ID=9 SLURM_STEP_ID=1 SLURM_PROCID=0 SLURM_STEP_NUM_TASKS=4", 0, 4],
    [`${SRUN} OMPI_COMM_WORLD_RANK=5 OMPI_COMM_WORLD_SIZE=6`, 5, 6],
    [BATCH_SCRIPT, 0, 1],
    ...["4294967290", "-5", "-6", "batch"].map((step) => [`${SRUN} SLURM_STEP_ID=${step}`, 0, 1]),
    [`${SRUN} SLURM_PTY_PORT=4000`, 3, 4],
    [`${SRUN} PMI_RANK=0 PMI_SIZE=8`, 3, 4],
    [`${SRUN} PMI_RANK=1 PMI_SIZE=2 MPI_LOCALNRANKS=2`, 1, 2],
    [`${BATCH_SCRIPT} ${arrayTaskVariables(1, 1, 4)}`, 0, 4],
    [arrayTaskVariables(20, 10, 30, 5, 5), 2, 5],
    ...[1, 3, 7].map((id, rank) => [arrayTaskVariables(id, 1, 7, 3), rank, 3]),
    ...[0, 2, 4, 6].map((id, rank) => [arrayTaskVariables(id, 0, 6, 4), rank, 4]),
    [`${SRUN} ${arrayTaskVariables(1, 0, 2)}`, 7, 12],
    [`${SRUN} SHADOW_VMC_RANKS=1`, 0, 1],
    [`${SRUN} SHADOW_VMC_RANK=1 SHADOW_VMC_RANKS=2`, 1, 2],
  ];
  for (const [text, rank, ranks] of cases) assert.equal(launchOf(parseVariables(text)).world, { rank, ranks }, text);
  assert.throws(() => launchOf(parseVariables(arrayTaskVariables(9, 1, 7, 3))), /none of 3 tasks from 1 to 7/);
  assert.throws(() => launchOf(parseVariables("PMI_RANK=2 PMI_SIZE=2")), /rank 2 of 2/);
  assert.throws(() => launchOf(parseVariables("PMI_RANK=one PMI_SIZE=2")), /PMI_RANK=one/);
  assert.throws(() => launchOf(parseVariables("SHADOW_VMC_RANK=1")), /go together/);
});

test("ranks on one node divide the job's cores", () => {
  const cases = [
    ["SLURM_CPUS_PER_TASK=4", 4],
    ["SLURM_CPUS_ON_NODE=12 SLURM_STEP_TASKS_PER_NODE=4(x2),3 SLURM_NODEID=1", 3],
    ["SLURM_CPUS_ON_NODE=12 SLURM_STEP_TASKS_PER_NODE=4(x2),3 SLURM_NODEID=2", 4],
    ["SLURM_CPUS_ON_NODE=8 SLURM_CPUS_PER_TASK=8 MPI_LOCALNRANKS=4", 2],
    ["NSLOTS=6 OMPI_COMM_WORLD_LOCAL_SIZE=2", 3],
    ["OMPI_COMM_WORLD_LOCAL_SIZE=9999", 1],
  ];
  for (const [text, cores] of cases) assert.is(coresOfRank(parseVariables(text), 64, Infinity), cores, text);
});

test.run();
