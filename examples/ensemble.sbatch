#!/usr/bin/env bash
# One shard of an ensemble for each task of a job array. The arguments are those of "pehstream ensemble":
#   sbatch --array=1-100 examples/ensemble.sbatch --runs 1000 --out results
#   pehstream ensemble merge results
# To repeat some shards, give the full count again: SHARDS=100 sbatch --array=7,42 ...
#SBATCH --job-name=pehstream
#SBATCH --cpus-per-task=1
#SBATCH --mem=1G
#SBATCH --time=02:00:00
#SBATCH --requeue
set -euo pipefail

shard=${SLURM_ARRAY_TASK_ID:?Submit this with sbatch --array=1-N}/${SHARDS:-$SLURM_ARRAY_TASK_COUNT}
exec "${PEHSTREAM:-pehstream}" ensemble --shard "$shard" --threads "${SLURM_CPUS_PER_TASK:-1}" "$@"
