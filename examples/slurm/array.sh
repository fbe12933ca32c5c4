#!/usr/bin/env bash
#SBATCH --array=1-20
#SBATCH --cpus-per-task=4
#SBATCH --time=01:00:00
#
#   sbatch examples/slurm/array.sh CONFIG FOLDER
#   bitclimb merge FOLDER/all FOLDER/shard-*
#
# Submit it again after a time-out: each shard does only what it lacks. When you resubmit only some
# tasks with --array, set SHARDS to the original number.
set -euo pipefail

shards=${SHARDS:-$SLURM_ARRAY_TASK_COUNT}
# Shards count from 1, and an array may start at 0 or anywhere else.
shard=$(((SLURM_ARRAY_TASK_ID + shards - 1) % shards + 1))
exec bitclimb run "$1" --shard "$shard/$shards" --out "$2/shard-$SLURM_ARRAY_TASK_ID"
