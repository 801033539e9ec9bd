#!/bin/bash
# Makes one run on 4 Slurm tasks of 16 cores each:
#
#   sbatch examples/slurm.sh examples/long-run.toml he3-54
#
# Submit it again after a time limit or a failure, and it goes on where it was.
#SBATCH --job-name=shadow-vmc
#SBATCH --ntasks=4
#SBATCH --cpus-per-task=16
#SBATCH --time=24:00:00
#SBATCH --requeue
#SBATCH --open-mode=append
set -euo pipefail

settings=${1:?Name a settings file}
folder=${2:?Name a run folder, on a file system that all nodes see}

# Some releases of Slurm do not hand --cpus-per-task on to srun.
launch=(srun --cpus-per-task="${SLURM_CPUS_PER_TASK:-1}")

# Slurm sends SIGTERM before it kills, and each task then saves its walkers.
if [[ -e $folder/run.json ]]; then
  exec "${launch[@]}" shadow-vmc resume "$folder"
else
  exec "${launch[@]}" shadow-vmc run "$settings" --out "$folder"
fi
