"""Measure edgerain and other generators, and write the tables and chart of docs/performance.md.

Each case is a function that yields the rows of the table that is marked with its name.
"""

import argparse
import os
import shutil
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from bench_communities import lfr
from bench_datasets import datasets, trillion
from bench_nulls import nulls
from bench_reading import degrees, inputs, shuffled_edges
from bench_scaling import disk, serial, tmpfs
from page import ROOT, Rows, chart, hardware, judged, put, put_table, ratio
from timing import Machine, power, weight_file

WEBLINKS = ROOT.parent / "shared" / "data" / "weblinks.hist"
ONE_KERNEL = "import numba, numpy\nnumba.njit(cache=True)(lambda a: a[0])(numpy.zeros(1))\n"


def peers(machine: Machine) -> Rows:
    """Compare edgerain with other generators, from weights to an edge list, and draw the chart."""
    ours, peer = machine.ours, machine.peer
    big, small = (
        weight_file(machine, power("1e7"), "w7.npy"),
        weight_file(machine, power("1e6"), "w6.npy"),
    )
    a = machine.race(
        text=ours(f"generate {big} -o out.txt"),
        networkit=peer("networkit", f"networkit {big} out.txt"),
        graph_tool=peer("graph_tool", f"graph_tool {big}"),
        parquet=ours(f"generate {big} -o out.parquet"),
        metis=ours(f"generate {big} -o out.graph"),
    )
    yield ratio(
        "1e7 weights to an edge list: NetworKit over edgerain",
        a.get("networkit"),
        a["text"],
        ">= 35",
    )
    yield ratio(
        "1e7 weights: graph-tool, writing no file, over edgerain", a.get("graph_tool"), a["text"]
    )
    yield ratio(
        "1e7 weights: edgerain to Parquet, over edgerain to an edge list",
        a["parquet"],
        a["text"],
        "<= 1.5",
    )
    yield ratio(
        "1e7 weights: edgerain to METIS, over edgerain to an edge list",
        a["metis"],
        a["text"],
        "<= 2.5",
    )
    most = max(a[name].mebibytes for name in ("text", "parquet", "metis"))
    theirs = f"NetworKit: {a['networkit'].mebibytes:,.0f} MiB" if "networkit" in a else ""
    yield judged(
        "1e7 weights: edgerain's peak memory, the highest of the three formats",
        theirs,
        most,
        "<= 529",
        "MiB",
    )
    b = machine.race(
        edgerain=ours(f"generate {small} -o out.txt"),
        NetworKit=peer("networkit", f"networkit {small} out.txt"),
        igraph=peer("igraph", f"igraph {small} out.txt"),
        NetworkX=peer("networkx", f"networkx {small} out.txt"),
        **{"graph-tool": peer("graph_tool", f"graph_tool {small}")},
    )
    for name in ("NetworKit", "igraph", "graph-tool", "NetworkX"):
        yield ratio(f"1e6 weights: {name} over edgerain", b.get(name), b["edgerain"])
    chart(
        [
            (
                "10 million vertices, 80 million edges",
                {
                    "edgerain": a["text"],
                    "NetworKit": a.get("networkit"),
                    "graph-tool": a.get("graph_tool"),
                },
            ),
            ("1 million vertices, 8 million edges", dict(b)),
        ]
    )
    c = machine.race(
        ours=ours("gnp 1e7 1.6e-6 -o out.npy --threads 1"), kagen=peer("kagen", "kagen 1e7 1.6e-6")
    )
    yield ratio(
        "`gnp 1e7 1.6e-6` to `.npy`, 1 thread: KaGen over edgerain",
        c.get("kagen"),
        c["ours"],
        ">= 3",
    )


def engine(machine: Machine) -> Rows:
    """Time the drawing of edges with no output, by threads, model and size."""

    def null(words: str) -> list[str]:
        return machine.ours(f"generate {words} --format null")

    big = weight_file(machine, power("1e7"), "w7.npy")
    a = machine.race(
        start=null("list:1,1"),
        two=null(big),
        tiny=machine.ours("gnp 10 0.5 --format null"),
        set_up=null(f"{big} --shard 0/100000"),
        one=null(f"{big} --threads 1"),
        paper=machine.peer("numba", f"paper {big}"),
        chung_lu=null(f"{big} --model chung-lu"),
        grg=null(f"{big} --model grg"),
        e7=null(power("1e7")),
        e8=null(power("1e8")),
        e8_alone=null(f"{power('1e8')} --threads 1"),
    )
    net = {
        name: each._replace(seconds=each.seconds - a["start"].seconds) for name, each in a.items()
    }
    yield ratio(
        "1e7 weights, without start-up: the paper's loop over edgerain",
        a.get("paper"),
        net["two"],
        ">= 8",
    )
    yield ratio("1e7 weights, without start-up: 1 thread over 2", net["one"], net["two"], ">= 1.85")
    yield ratio(
        "`powerlaw:n=1e8`, without start-up: 1 thread over 2", net["e8_alone"], net["e8"], ">= 1.85"
    )
    yield ratio(
        "start-up and set-up for 1e7 weights, over `gnp 10 0.5`", a["set_up"], a["tiny"], "<= 1.4"
    )
    yield ratio("`chung-lu` over `nr`", a["chung_lu"], a["two"], "<= 1.5")
    yield ratio("`grg` over `nr`", a["grg"], a["two"], "<= 1.5")
    tenth = net["e8"]._replace(seconds=net["e8"].seconds / 10)
    yield ratio(
        "time for 8e7 edges, without start-up: at n = 1e8 over n = 1e7", tenth, net["e7"], "<= 1.25"
    )


def start(machine: Machine) -> Rows:
    """Time start-up, extreme inputs, and the first run with an empty cache of kernels."""
    (machine.folder / "one_kernel.py").write_text(ONE_KERNEL)
    python = str(Path(machine.edgerain).with_name("python"))
    odd = [
        "generate list:1e15,1e15",
        "gnp 5e9 1e-17",
        "gnp 3000 0.999999",
        "generate list:1000x1e12,1e7x1",
    ]
    a = machine.race(
        script=[python, "one_kernel.py"],
        tiny=machine.ours("gnp 10 0.5 -o out.txt"),
        **{words: machine.ours(f"{words} -o out.txt") for words in odd},
    )
    yield ratio(
        "a tiny graph, over a script that calls one cached Numba function",
        a["tiny"],
        a["script"],
        "<= 1.3",
    )
    for words in odd:
        yield ratio(f"`{words}`, over a tiny graph", a[words], a["tiny"])
    text = weight_file(machine, power("1000"), "w3.txt")
    sources = [("a distribution", power("1000")), ("a text file", text)]
    for number, (source, words) in enumerate(sources):
        cache = str(machine.folder / f"cache{number}")
        cold = machine.once(machine.ours(f"generate {words} -o out.txt"), NUMBA_CACHE_DIR=cache)
        if not any(Path(cache).rglob("*.nbc")):
            raise SystemExit("that installation has compiled kernels, so no run of it is a first")
        yield judged(f"the first run ever, from {source}", "", cold.seconds, "<= 15", "s")
    whole = machine.once([machine.edgerain, "compile"], NUMBA_CACHE_DIR=str(machine.folder / "all"))
    yield judged("`edgerain compile`", "", whole.seconds, unit="s")


def memory(machine: Machine) -> Rows:
    """Measure the peak memory of large graphs, and of shards of a trillion edges."""
    specs = {"constant:n=1e6,mean=200": "`constant:n=1e6,mean=200`"}
    if WEBLINKS.exists():
        specs[f"histogram:{WEBLINKS}"] = (
            "a web crawl's histogram: 277 million vertices, 1.1 billion edges"
        )
    for spec, work in specs.items():
        found = machine.once(machine.ours(f"generate {spec} --format null"))
        yield judged(work, str(found), found.mebibytes, "<= 512", "MiB")
    trillion = "generate powerlaw:n=2^36,exponent=2.4,mean=32 --format null --shard"
    a = machine.race(**{str(k): machine.ours(f"{trillion} {k}/20000") for k in (0, 10000, 19999)})
    for shard, found in a.items():
        yield judged(
            f"shard {shard} of 20,000 of 1.1 trillion edges", "", found.seconds, "<= 10", "s"
        )
        yield judged(f"shard {shard}: peak memory", "", found.mebibytes, "<= 1024", "MiB")
    for ending in ("txt", "parquet"):
        found = machine.once(
            machine.ours(f"{trillion} 1000/20000".replace("--format null", f"-o out.{ending}"))
        )
        yield judged(f"shard 1000 to `.{ending}`", str(found), found.mebibytes, "<= 1024", "MiB")
    hours = sum(found.seconds for found in a.values()) / len(a) * 20000 / 3600
    yield judged(
        "all 20,000 shards, projected from shards 0, 10000 and 19999",
        "one after another",
        hours,
        unit="hours",
    )


def arrivals(machine: Machine) -> Rows:
    """Compare events and hypergraphs with Reticula and XGI, and measure how they scale."""
    ours, peer = machine.ours, machine.peer
    weights, pins = (
        weight_file(machine, power("1e6"), "w6.npy"),
        weight_file(machine, power("1e6", 30), "pins.npy"),
    )
    a = machine.race(
        ours=ours(f"events {weights} --edges 3e7 -o out.txt"),
        theirs=peer("reticula", f"reticula_events {weights} 3e7"),
    )
    yield ratio("3e7 events: Reticula over edgerain", a.get("theirs"), a["ours"], ">= 10")
    b = machine.race(
        limit=120,
        ours=ours(f"hypergraph {pins} --sizes 3 -o out.txt"),
        Reticula=peer("reticula", f"reticula_hypergraph {pins} 3"),
        XGI=peer("xgi", f"xgi {pins} 3"),
    )
    for name in ("Reticula", "XGI"):
        yield ratio(f"3e7 pins: {name} over edgerain", b.get(name), b["ours"], ">= 10")
    sized = "hypergraph constant:n=1e10,mean=0.003 --format null --sizes"
    c = machine.race(large=ours(f"{sized} 10000"), small=ours(f"{sized} 10"))
    yield ratio(
        "3e7 pins among 1e10 vertices, no output: size 10,000 over 10",
        c["large"],
        c["small"],
        "<= 2",
    )
    for name, before, words in [
        ("events", a["ours"], f"events {weights} --edges 3e8"),
        ("pins", b["ours"], f"hypergraph {pins} --sizes 3 --mean-degree 300"),
    ]:
        after = machine.once(ours(f"{words} -o out.txt")).mebibytes
        basis = f"{after:,.0f} MiB / {before.mebibytes:,.0f} MiB"
        yield judged(f"peak memory: 3e8 {name} over 3e7", basis, after / before.mebibytes, "<= 1.5")


def structure(machine: Machine) -> Rows:
    """Time graphs with communities and with geometry."""

    def ours(vertices: str, options: str) -> list[str]:
        return machine.ours(f"generate {power(vertices)},max=1000 {options} -o out.txt")

    few, many = (f"--communities {count} --mixing 0.2" for count in (10, 10000))
    a = machine.race(
        limit=300,
        plain=ours("1e6", ""),
        few=ours("1e6", few),
        many=ours("1e6", many),
        cold=machine.peer("networkit", "networkit_hyperbolic 1000000 0 out.txt"),
        warm=machine.peer("networkit", "networkit_hyperbolic 100000 0.5 out.txt"),
        small=ours("1e5", "--dimension 1"),
        large_many=ours("1e7", many),
        large_flat=ours("1e7", "--dimension 2"),
        **{f"d{d}": ours("1e6", f"--dimension {d}") for d in (1, 2, 3)},
    )
    yield ratio("10,000 communities over 10", a["many"], a["few"], "<= 2")
    for d in (1, 2, 3):
        yield ratio(f"`--dimension {d}` over the plain graph", a[f"d{d}"], a["plain"], "<= 3")
    yield ratio(
        "NetworKit's hyperbolic graph at temperature 0, over `--dimension 1`",
        a.get("cold"),
        a["d1"],
    )
    yield ratio(
        "NetworKit's hyperbolic graph at temperature 0.5, over `--dimension 1`, at n = 1e5",
        a.get("warm"),
        a["small"],
    )
    yield ratio("10,000 communities: n = 1e7 over n = 1e6", a["large_many"], a["many"], "<= 13")
    yield ratio("`--dimension 2`: n = 1e7 over n = 1e6", a["large_flat"], a["d2"], "<= 13")


def against(machine: Machine, other: str) -> None:
    """Compare each model, format and reader with `other`, another edgerain executable.

    The times and peak memory are printed, and the page is left as it is.
    """
    big, capped = weight_file(machine, power("1e7"), "w7.npy"), f"generate {power('2e6')},max=1000"
    for name in ("g.txt", "g.graph", "g.parquet"):
        machine.once(machine.ours(f"generate {power('5e5')} -o {name}"))
    large = shuffled_edges(machine, 30_000_000, "large.txt")
    named = shuffled_edges(machine, 30_000_000, "named.txt", "user")
    for words in [
        "gnp 10 0.5 -o out.txt",
        *(f"generate {big} -o out.{ending}" for ending in ("txt", "parquet", "graph", "bgf")),
        f"generate {big} --model chung-lu --format null",
        f"generate {big} --shuffle --mean-degree 8 --times --format null",
        "generate list:3000x2e4,2e6x20 --format null",
        f"{capped} --communities 1000 --mixing 0.2 --format null",
        *(f"{capped} --dimension {dimension} --format null" for dimension in (1, 3)),
        f"events {big} --format null",
        f"hypergraph {big} --sizes 3 --format null",
        *(f"weights degrees:g.{ending} -o out.npy" for ending in ("txt", "graph", "parquet")),
        *(f"weights degrees:{name} -o out.npy" for name in (large, named)),
        "check g.txt",
    ]:
        command = machine.ours(words)
        found = machine.race(ours=command, other=[other, *command[1:]], rounds=5)
        ours, theirs = found["ours"], found["other"]
        print(
            f"{words}: {ours} / {theirs} = {ours.seconds / theirs.seconds:.2f}; "
            f"{ours.mebibytes:,.0f} / {theirs.mebibytes:,.0f} MiB",
            flush=True,
        )


CASES: list[Callable[[Machine], Rows]] = [
    peers,
    disk,
    tmpfs,
    engine,
    serial,
    start,
    inputs,
    degrees,
    memory,
    arrivals,
    structure,
    lfr,
    datasets,
    trillion,
    nulls,
]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "cases", nargs="*", help=f"of {' '.join(case.__name__ for case in CASES)}; all by default"
    )
    parser.add_argument("--edgerain", default=shutil.which("edgerain"), help="the program to time")
    parser.add_argument(
        "--python", action="append", default=[], help="another Python that has peers"
    )
    parser.add_argument("--folder", default="/dev/shm", help="where to write; it needs 10 GiB")
    parser.add_argument("--disk", default=ROOT, help="a folder on a real disk, with 10 GiB free")
    parser.add_argument("--against", metavar="EDGERAIN", help="only compare with this program")
    given = parser.parse_args()
    if unknown := set(given.cases) - {case.__name__ for case in CASES}:
        parser.error(f"no such case: {' '.join(unknown)}")
    with tempfile.TemporaryDirectory(dir=given.folder) as folder:
        machine = Machine(
            os.path.abspath(given.edgerain),
            [*given.python, sys.executable],
            Path(folder),
            Path(given.disk),
        )
        if given.against:
            against(machine, os.path.abspath(given.against))
            return
        put("hardware", hardware(machine))
        for case in CASES:
            if case.__name__ in given.cases or not given.cases:
                put_table(case.__name__, list(case(machine)))


if __name__ == "__main__":
    main()
