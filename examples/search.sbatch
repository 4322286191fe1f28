#!/usr/bin/env bash
# One share of a long search for each task of a job array. The first argument is a folder for all the shards, and the others
# are those of "pehstream run":
#   sbatch --array=1-100 examples/search.sbatch shards --input /data/frames
#   pehstream merge runs/whole shards
# A task that is requeued or submitted again carries on. Then give the full count: SHARDS=100 sbatch --array=7,42 ...
#SBATCH --job-name=pehstream
#SBATCH --cpus-per-task=1
#SBATCH --mem=2G
#SBATCH --time=24:00:00
#SBATCH --requeue
set -euo pipefail

task=${SLURM_ARRAY_TASK_ID:?Submit this with sbatch --array=1-N}
count=${SHARDS:-$SLURM_ARRAY_TASK_COUNT}
if [[ ${1:--} == -* ]]; then
  echo "Give a folder for the shards, and then the arguments of pehstream run." >&2
  exit 2
fi

# An array may count from 0, and shard 0 is shard N.
index=$((task == 0 ? count : task))
exec "${PEHSTREAM:-pehstream}" run --shard "$index/$count" --out "$1/shard-$index-of-$count" \
  --threads "${SLURM_CPUS_PER_TASK:-1}" --listen off "${@:2}"
