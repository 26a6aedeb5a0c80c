"""The benchmark cases that read weight files and graph files."""

import gzip
import multiprocessing
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
from page import Rows, judged, ratio
from timing import Machine, power, weight_file


def inputs(machine: Machine) -> Rows:
    """Time reading weights, fitting them, a dry run, and `check`."""
    ours, text = machine.ours, weight_file(machine, power("1e7"), "w7.txt")
    machine.once(ours(f"generate {power('1e7')} -o g8.txt"))
    np.save(machine.folder / "distinct.npy", 5 + 5 * np.random.default_rng(0).pareto(1.5, 10**6))
    (machine.folder / "w7.gz").write_bytes(gzip.compress(b"16\n" * 10**7, 1))
    a = machine.race(
        text=ours(f"weights {text} -o out.npy"),
        short=ours("weights w7.gz -o out.npy"),
        fit=ours("weights distinct.npy --fit -o out.npy"),
        dry=ours(f"generate {power('2^40')} --dry-run"),
        check=ours("check g8.txt"),
    )
    for name, work, target in [
        ("text", "`weights`, 1e7 rows of 17 digits", ""),
        ("short", "`weights`, 1e7 short rows in gzip", ""),
        ("fit", "`--fit` of 1e6 distinct targets", "<= 10"),
        ("dry", "`--dry-run` at n = 2^40", ""),
    ]:
        yield judged(work, f"{a[name].mebibytes:,.0f} MiB", a[name].seconds, target, "s")
    yield judged(
        "`check`, an edge list of 8e7 edges",
        str(a["check"]),
        80 / a["check"].seconds,
        ">= 10",
        "M edges/s",
    )
    (machine.folder / "g8.txt").unlink()


def _shuffle_rows(pairs: Path, target: Path, prefix: str) -> None:
    """Write the edges of the .npy file `pairs` as text in random order, with ids prefixed."""
    import pyarrow
    import pyarrow.compute
    import pyarrow.csv

    rows = np.random.default_rng(0).permutation(np.load(pairs))
    ends = [pyarrow.array(rows[:, end]).cast("string") for end in (0, 1)]
    table = pyarrow.table(
        [pyarrow.compute.binary_join_element_wise(prefix, e, "") for e in ends], "uv"
    )
    options = pyarrow.csv.WriteOptions(include_header=False, delimiter=" ", quoting_style="none")
    pyarrow.csv.write_csv(table, target, options)


def shuffled_edges(machine: Machine, edges: int, name: str, prefix: str = "") -> str:
    """Write an edge list whose ids and rows are in random order, and return its file name.

    The rows are shuffled in a separate process, so that the commands that are measured later do
    not inherit the memory that shuffling takes.
    """
    spec, pairs = power(str(edges // 8)), machine.folder / "pairs.npy"
    machine.once(
        machine.ours(f"generate {spec} --shuffle --edges {edges} --no-manifest -o {pairs}")
    )
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        pool.submit(_shuffle_rows, pairs, machine.folder / name, prefix).result()
    return name


def degrees(machine: Machine) -> Rows:
    """Time `degrees:` on large edge lists, and compare it with NetworKit's reader."""
    edges = 30_000_000
    files = {
        "large": shuffled_edges(machine, edges, "large.txt"),
        "small": shuffled_edges(machine, edges // 10, "small.txt"),
        "named": shuffled_edges(machine, edges, "named.txt", "user"),
    }
    a = machine.race(
        networkit=machine.peer("networkit", "networkit_reads large.txt"),
        **{key: machine.ours(f"weights degrees:{name} -o out.npy") for key, name in files.items()},
    )
    work = "`degrees:` of 3e7 shuffled edges: NetworKit's reader over edgerain"
    yield ratio(work, a.get("networkit"), a["large"], ">= 3")
    for key, work, target in [
        ("large", "`degrees:` of 3e7 edges: peak memory", "<= 30"),
        ("named", "`degrees:` of 3e7 edges with names such as `user123`: peak memory", ""),
    ]:
        basis = f"{a[key]}, {a[key].mebibytes:,.0f} MiB"
        yield judged(work, basis, a[key].mebibytes * 2**20 / edges, target, "bytes an edge")
    yield ratio("`degrees:` of 3e7 edges, over 3e6 edges", a["large"], a["small"], "<= 12")
    for name in files.values():
        (machine.folder / name).unlink()
