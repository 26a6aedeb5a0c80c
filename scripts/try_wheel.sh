#!/usr/bin/env bash
# Build the wheel, install it outside the checkout and run it:  try_wheel.sh PYTHON [lowest]
# With "lowest", every dependency is installed at the lowest version that pyproject.toml allows.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
cd "$(mktemp -d)"
trap 'rm -rf "$PWD"' EXIT

"$1" -m venv env
export PATH=$PWD/env/bin:$PATH NUMBA_CACHE_DIR=$PWD/cache
git clone --quiet "$root" source
pip wheel --quiet --no-deps ./source
pins=()
if [ "${2:-}" = lowest ]; then
    mapfile -t pins < <(sed -n '/^dependencies/,/^dev/p' source/pyproject.toml |
        grep -oE '[a-z]+>=[0-9.]+' | sed 's/>=/==/')
fi
pip install --quiet "$(echo edgerain-*.whl)[cluster,plot]" "${pins[@]}"
pip list 2>/dev/null | grep -iE '^(numba|numpy|pyarrow|rich|typer|distributed|matplotlib) ' | xargs

edgerain generate --help >/dev/null
edgerain compile --quiet
printf 'city;weight\na;4,5\nb;10\nc;6\n' >weights.csv
edgerain generate weights.csv -o g.graph --vertices v.parquet --quiet
edgerain generate weights.csv -o g.parquet --vertices v.csv --shards 2 --scheduler local --quiet
edgerain check g.parquet --plot g.png --quiet
edgerain replay g.parquet -o g.txt.zst --quiet
edgerain weights degrees:g.txt.zst --quiet >/dev/null

python - source/tests/stored/checksums.json <<'END'
import json, subprocess, sys
import edgerain
from edgerain.core import STREAM_VERSION

pinned = json.load(open(sys.argv[1]))[str(STREAM_VERSION)]
for command, checksum in pinned.items():
    words = ["edgerain", *command.split(), "--format", "null", "--json"]
    made = json.loads(subprocess.run(words, capture_output=True, check=True).stdout)
    assert made["checksum"] == checksum, command
made = json.loads(subprocess.check_output("edgerain gnp 99 0.1 --format null --json -q".split()))
assert edgerain.gnp(99, 0.1).checksum == made["checksum"]
print(f"All {len(pinned)} pinned checksums hold under Python {sys.version.split()[0]}.")
END
