#!/usr/bin/env bash
# Make a graph in shards as a Slurm job array, and merge them once every task has succeeded:
#
#   slurm.sh OUT SHARDS ARGUMENT...
#   slurm.sh web.parquet 20000 generate powerlaw:n=1e9,exponent=2.5,mean=32
#
# The environment variable TASKS sets how many tasks share the shards. The default is as many as
# Slurm allows, up to 1000. CPUS sets the cores of each task. If a task fails, `edgerain merge OUT`
# names the shards that are missing. Run only those shards with  ARRAY=3,7-9,2003 slurm.sh ...
set -euo pipefail

# Print one shard number on each line, given a list in sbatch's form, such as 3,7-9,0-20:5.
listed() {
    tr , '\n' <<<"$1" | awk -F'[-:]' '{ for (k = $1; k <= (NF > 1 ? $2 : $1); k += (NF > 2 ? $3 : 1)) print k }'
}

# This file is also the script that each job runs. sbatch passes the arguments on unchanged, so
# they need no extra quoting.
if [ "$1" = --merge ]; then
    exec edgerain merge -- "$2"
elif [ "$1" = --task ]; then
    wanted=$2 tasks=$3 out=$4 shards=$5
    shift 5
    count=$(listed "$wanted" | wc -l)
    first=$((SLURM_ARRAY_TASK_ID * count / tasks + 1))
    last=$(((SLURM_ARRAY_TASK_ID + 1) * count / tasks))
    # Consecutive shards run in one command, so that the inputs are read only once for them.
    for range in $(listed "$wanted" | sed -n "$first,${last}p" | awk '
        NR > 1 && $1 != end + 1 { print start "-" end }
        NR == 1 || $1 != end + 1 { start = $1 }
        { end = $1 }
        END { print start "-" end }'); do
        edgerain "$@" -o "$out" --threads "$SLURM_CPUS_PER_TASK" --shard "$range/$shards"
    done
    exit
fi

out=$1 shards=$2
array=${ARRAY:-0-$((shards - 1))}
wanted=${array%\%*}
throttle=${array#"$wanted"}
most=$(scontrol show config 2>/dev/null | awk '$1 == "MaxArraySize" { print $3 }') || true
tasks=$(printf '%s\n' "${TASKS:-1000}" "${most:-1000}" "$(listed "$wanted" | wc -l)" | sort -n | sed -n 1p)
log=${out//%/%%}

job=$(sbatch --parsable --job-name=edgerain --array="0-$((tasks - 1))$throttle" \
    --cpus-per-task="${CPUS:-1}" --requeue --output="$log.%a.log" "$0" --task "$wanted" "$tasks" "$@")

sbatch --parsable --job-name=edgerain-merge --dependency="afterok:${job%%;*}" \
    --kill-on-invalid-dep=yes --output="$log.merge.log" "$0" --merge "$out"
