#!/usr/bin/env bash
# Run the Slurm and dask-jobqueue recipes, and compare their graphs with those of a single command:
#   scripts/with_slurm.sh scripts/try_slurm.sh
set -euo pipefail
recipes=$(cd "$(dirname "$0")/../docs/recipes" && pwd)
cd "$(mktemp -d)"
trap 'rm -rf "$PWD"' EXIT
graph=(generate "powerlaw:n=1e6,exponent=2.5,mean=16,max=2000" --seed 3)

# Wait until Slurm's queue is empty.
drain() {
    for _ in $(seq 6000); do
        [ -z "$(squeue --noheader)" ] && return
        sleep 0.5
    done
    return 1
}

edgerain "${graph[@]}" -o whole.graph --quiet

# The first array leaves shards out, so that the merge must name them for the second array.
ARRAY=0-2,5 "$recipes/slurm.sh" array.graph 8 "${graph[@]}"
drain
cat array.graph.merge.log
ARRAY=$(sed -n 's/.*--array=//p' array.graph.merge.log) "$recipes/slurm.sh" array.graph 8 "${graph[@]}"
drain
cat array.graph.merge.log
cmp whole.graph array.graph

# This case has more shards than an array may have tasks, and file names that sh would garble
# under LC_ALL=C.
edgerain weights "powerlaw:n=1e5,exponent=2.5,mean=16,max=2000" -o "réseau.txt" --quiet
edgerain generate "réseau.txt" -o whole.txt --quiet
LC_ALL=C ARRAY=0-2002,2004-19999 "$recipes/slurm.sh" "été.txt" 20000 generate "réseau.txt"
drain
cat "été.txt.merge.log"
ARRAY=$(sed -n 's/.*ARRAY=//p' "été.txt.merge.log") "$recipes/slurm.sh" "été.txt" 20000 generate "réseau.txt"
drain
cat "été.txt.merge.log"
cmp whole.txt "été.txt"

# The Dask recipe must not listen on any address but loopback.
open_ports() { ss -Hltn | awk '$4 !~ /^(127\.|\[::1\])/ { print $4 }' | sort; }
open_ports >before
python "$recipes/jobqueue.py" dask.graph 16 "${graph[@]}" &
while kill -0 $! 2>/dev/null; do
    open_ports | comm -13 before - >>opened
    sleep 0.2
done
wait $!
if [ -s opened ]; then
    echo "These listened beyond loopback: $(sort -u opened)" >&2
    exit 1
fi
cmp whole.graph dask.graph
echo "Both recipes gave the bytes of a single run, on loopback alone."
