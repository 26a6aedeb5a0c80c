"""The benchmark cases for scrambled ids, edge weights and an exact number of edges."""

import json
import subprocess

from page import Rows, judged, ratio
from timing import Machine, power, weight_file

TRILLION = (
    "generate powerlaw:n=1e5,exponent=2.5,mean=32,max=300 --mixing 0.2 --fit --copies 655360 "
    "--communities powerlaw:exponent=1.5,min=100,max=2000 --scramble --edge-weights integer:1,255 "
    "--format null"
)
SHARDS = (0, 1189, 2502, 10000, 19999)


def datasets(machine: Machine) -> Rows:
    """Time each dataset option against a plain edge list, and `gnm` against KaGen and igraph."""
    plain = f"generate {weight_file(machine, power('1e7'), 'w7.npy')} -o out.txt"
    a = machine.race(
        rounds=5,
        plain=machine.ours(plain),
        finished=machine.ours(f"{plain} --scramble --edge-weights integer:1,255"),
        real=machine.ours(f"{plain} --scramble --edge-weights uniform:0,1"),
        exact=machine.ours(f"{plain} --edges 8e7 --exact"),
    )
    work = "`--scramble --edge-weights integer:1,255` over the plain edge list"
    yield ratio(work, a["finished"], a["plain"], "<= 1.5")
    yield ratio(
        "`--scramble --edge-weights uniform:0,1` over the plain edge list", a["real"], a["plain"]
    )
    yield ratio("`--edges 8e7 --exact` over the plain edge list", a["exact"], a["plain"], "<= 2.5")
    exact, usual = a["exact"].mebibytes, a["plain"].mebibytes
    yield judged(
        "peak memory: `--exact` over the plain edge list",
        f"{exact:,.0f} MiB / {usual:,.0f} MiB",
        exact / usual,
        "<= 1",
    )
    b = machine.race(
        edgerain=machine.ours("gnm 1e7 8e7 --threads 1 -o out.npy"),
        KaGen=machine.peer("kagen", "kagen_gnm 1e7 8e7"),
        igraph=machine.peer("igraph", "igraph_gnm 1e7 8e7"),
    )
    for name in ("KaGen", "igraph"):
        yield ratio(f"`gnm 1e7 8e7`: {name} over edgerain", b.get(name), b["edgerain"])


def trillion(machine: Machine) -> Rows:
    """Time five of the 20,000 shards of a trillion-edge graph with communities."""
    commands = {str(k): machine.ours(f"{TRILLION} --shard {k}/20000") for k in SHARDS}
    found, edges = machine.race(**commands), []
    for shard, measure in found.items():
        edges.append(json.loads(subprocess.check_output([*commands[shard], "--json"]))["edges"])
        basis = f"{edges[-1]:,} edges"
        yield judged(f"shard {shard} of 20,000", basis, measure.seconds, "<= 15", "s")
    most = max(measure.mebibytes for measure in found.values())
    yield judged("the highest peak memory of the five shards", "", most, "<= 1024", "MiB")
    yield judged(
        "edges: the largest shard over the smallest", "", max(edges) / min(edges), "<= 1.5"
    )
