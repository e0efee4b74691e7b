#!/usr/bin/env bash
# Runs `simulate` or `sweep` as a Slurm job array, a shard to a task, and merges the shards after:
#
#   job=$(sbatch --parsable --array=1-16 scripts/slurm-array.sbatch shards simulate --frames 1000000)
#   sbatch --dependency=afterok:$job --wrap 'blindrx merge shards --out results'
#
# The first argument is a folder that all nodes share. Set BLINDRX if blindrx is not on PATH. To run
# only some tasks again, give the total: SHARDS=16 sbatch --array=3,7 ...
#SBATCH --job-name=blindrx
#SBATCH --cpus-per-task=1
#SBATCH --requeue
set -euo pipefail

if [[ $# -lt 2 || -z ${SLURM_ARRAY_TASK_ID:-} ]]; then
  echo "usage: sbatch --array=1-N slurm-array.sbatch FOLDER simulate|sweep [OPTIONS]" >&2
  exit 2
fi
folder=$1
shift

# A requeued task finds its earlier work in the shared folder, whichever node it lands on.
exec "${BLINDRX:-blindrx}" "$@" --shard "$SLURM_ARRAY_TASK_ID/${SHARDS:-$SLURM_ARRAY_TASK_COUNT}" \
  --threads "${SLURM_CPUS_PER_TASK:-1}" --out "$folder" --resume-dir "$folder/.resume"
