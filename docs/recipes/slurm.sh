#!/usr/bin/env bash
# A graph as a Slurm job array, merged once every task has succeeded:
#
#   slurm.sh OUT SHARDS ARGUMENT...
#   slurm.sh web.parquet 1000 generate powerlaw:n=1e9,exponent=2.5,mean=32
#
# If a task fails, `edgerain merge OUT` names the shards that are missing. Run only those with
# ARRAY=3,7-9 slurm.sh ...
set -euo pipefail
out=$1 shards=$2
shift 2

array=$(sbatch --parsable --job-name=edgerain --array="${ARRAY:-0-$((shards - 1))}" \
    --cpus-per-task="${CPUS:-1}" --requeue --output="$out.%a.log" \
    --wrap="edgerain $(printf '%q ' "$@" -o "$out") --threads \$SLURM_CPUS_PER_TASK \
        --shard \$SLURM_ARRAY_TASK_ID/$shards")

sbatch --parsable --job-name=edgerain-merge --dependency="afterok:${array%%;*}" \
    --kill-on-invalid-dep=yes --output="$out.merge.log" \
    --wrap="edgerain merge $(printf '%q' "$out")"
