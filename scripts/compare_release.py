"""Runs the same commands under this edgerain and an earlier one, and lists what differs.

    compare_release.py OTHER_PYTHON [FILE_OR_FOLDER...]

Statuses, standard output and every byte written must agree, except for the program's version and
Parquet's footers. The verdicts of `check` must agree too, except for their wording. Each FILE is
also read as weights, as a graph and by `check`. Last, each program merges parts that both wrote.
"""

import hashlib
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from itertools import product
from pathlib import Path

POWER = "powerlaw:n=4e4,exponent=2.2,mean=12"
LONG_STRIPES = "powerlaw:n=2^31,exponent=2.3,mean=32"
INPUTS = {
    "w.csv": "name,a,b\nu,4,1\nv,1,5\n=w,6,5\nx,3,2\ny,2,3\n",
    "labels.txt": "y p\nu q\nv p\nx q\n=w q\n",
    "affinity.txt": "3 4\n4 9\n",
    "sizes.txt": "2\n3\n3\n",
    "ties.txt": "u v\nv =w\n=w x\nx y\ny u\nu =w\nv x\n",
}
SIMPLE = ["txt", "csv", "tsv", "parquet", "graph", "mtx", "npy", "bgf", "txt.gz", "graph.zst"]
TABLES, HYPER = ["txt", "csv", "parquet"], ["txt", "hgr", "hif", "hif.gz", "parquet"]
GRAPHS = {
    f"generate {POWER}": SIMPLE,
    f"generate {POWER} --bipartite uniform:n=1e4,low=0,high=9 --mean-degree 5 --shuffle": SIMPLE,
    f"generate {POWER} --model chung-lu --directed --fit --seed 5": ["txt", "mtx"],
    f"generate {POWER} --model grg --edges 3e5 --shuffle --first-id 7": ["npy"],
    f"generate {POWER} --multi --times --both-directions": TABLES,
    f"generate {POWER} --until 0.4 --edges 2e5 --plain-encoding": ["parquet"],
    f"generate {POWER} --communities 4e1 --mixing 0.2 --edges 3e5 --shuffle": ["txt", "graph"],
    f"generate {POWER} --communities 3 --mixing 0 --multi --model nr": ["txt"],
    f"generate {POWER} --dimension 2 --decay 1.5 --edges 3e5 --shuffle": ["txt", "bgf"],
    f"generate {POWER} --dimension 3 --mean-degree 9": ["txt"],
    "generate list:5e5,5e5x1,9e6x0": ["graph", "bgf"],
    "generate list:300x900,2000x40 --model chung-lu": ["txt"],
    "generate w.csv --column a --second-column b --in-weights w.csv --edges 9": ["csv"],
    "generate w.csv --column a --bipartite list:4x4 --shuffle": ["mtx"],
    "generate w.csv --column a --communities labels.txt --affinity affinity.txt --shuffle": ["txt"],
    "generate w.csv --column b --dimension 1 --shuffle --delimiter comma --header": ["txt"],
    f"generate {POWER} --edges 2e5 --exact --scramble --edge-weights integer:1,9": ["wel", "npy"],
    f"generate {POWER} --edges 2e5 --exact --multi": ["txt"],
    f"generate {POWER} --edge-weights count": ["gr", "graph"],
    f"generate {POWER} --communities powerlaw:exponent=1,min=50,max=4000 --mixing 0.5 --fit": [
        "txt"
    ],
    f"generate {POWER} --communities 7 --mixing 0.1 --copies 3 --fit --model grg": ["txt"],
    f"generate {POWER} --copies 4 --fit": ["bgf"],
    "generate degrees:ties.txt --names --shuffle --copies 2": ["csv", "parquet"],
    "generate degrees:ties.txt --communities labels.txt --fit --copies 9": ["txt"],
    "gnm 3000 2e4 --edge-weights lognormal:1,2": ["e", "mtx"],
    "gnp 2000 0.1 --directed --times": ["txt"],
    "gnp 5e9 1e-17": ["npy"],
    "gnp 9 0": SIMPLE,
    "gnp 9 1": ["txt"],
    f"events {POWER} --lifetime exponential:1e-1 --edges 3e5 --shuffle": TABLES,
    "events list:99,1,2 --duration 50 --ticks 10 --directed --multi": TABLES,
    f"hypergraph {POWER} --sizes 2:1,5:1 --edges 1e5": HYPER,
    "hypergraph w.csv --column a --sizes sizes.txt --shuffle --multi": ["txt"],
    "hypergraph list:30x4 --sizes list:2,3,3": ["txt"],
}
SHARDED = [
    f"{graph} -o g.{ending}"
    for graph, endings in GRAPHS.items()
    if POWER in graph
    for ending in endings
]


def commands(files: list[Path]) -> Iterator[str]:
    for graph, endings in GRAPHS.items():
        table = "" if "e9" in graph or "e6" in graph else "--vertices v.csv"
        for ending in endings:
            yield f"{graph} -o g.{ending} {table} --json"
            yield f"weights degrees:g.{ending}" if table else "--version"
            yield f"check g.{ending} --json" if "e9" not in graph else "--version"
            yield f"{graph} -o g.{ending} --shard 0-2/3"
            yield f"merge g.{ending}"
        yield f"replay g.{ending}.json --format null --json"
    yield "generate degrees:ties.txt --model grg --fit --names --seeds 3-5 -o s{seed}.tsv --json"
    yield "weights powerlaw:n=3e6,exponent=2.2,mean=4 --shuffle -o many.npy"
    yield "generate many.npy -o many.txt --shard 0-2/3"
    for shard, ending in product((0, 700, 9000), ("txt", "txt.zst", "parquet", "graph")):
        yield f"generate {LONG_STRIPES} -o long.{ending} --shard {shard}/20000"
    for path, form in product(files, ["", "degrees:", "histogram:"]):
        yield f"weights {form}{path}"
        if form == "degrees:":
            yield f"generate degrees:{path} --directed --vertices v.csv --format null"
            yield f"check {path} --json"


def lasting_bytes(path: Path) -> bytes:
    """Return a file's bytes without what may change: the version, and whatever depends on it."""
    content = path.read_bytes()
    if path.suffix == ".parquet":  # Its footer holds the manifest.
        return content[: -8 - int.from_bytes(content[-8:-4], "little")]
    content = re.sub(rb'("version": "|\Aedgerain )[\d.]+', rb"\1", content)
    content = re.sub(rb',\s+"reading_version": \d+', b"", content)
    content = re.sub(rb'(?s),\n {6}"reading": \{(?:\}|.*?\n {6}\})', b"", content)
    content = re.sub(rb', "reading": \{.*\}(?=\}\], ")', b"", content)  # a manifest on one line
    # Version 0.1 made the paths in the `job` of a replay absolute.
    content = content.replace(os.fsencode(Path.cwd()) + b"/", b"")
    if path.name.startswith("part-") and path.suffix == ".json":
        record = json.loads(content)
        record["shard"]["seal"] = None
        if ".parquet" in path.name:
            record["shard"]["spans"].pop()
        return json.dumps(record).encode()
    return content


def lasting_verdict(printed: str) -> object:
    """Return the verdict of `check --json` without the wording of its findings."""
    if not printed:
        return None
    verdict = json.loads(printed)
    return {**verdict, "findings": [(each["test"], each["passed"]) for each in verdict["findings"]]}


def run_all() -> None:
    """Run each command on standard input in this program, and print a line of JSON for it."""
    from edgerain.cli.main import run

    report = os.fdopen(os.dup(1), "w")
    for words in sys.stdin.read().splitlines():
        for number, name in ((1, "stdout"), (2, "stderr")):
            os.dup2(os.open(f"../{name}", os.O_WRONLY | os.O_CREAT | os.O_TRUNC), number)
        before = {path: path.stat().st_mtime_ns for path in Path().rglob("*")}
        status = run(words.split())
        sys.stdout.flush()
        new = [p for p in Path().rglob("*") if before.get(p) != p.stat().st_mtime_ns]
        files = [Path("../stdout")] * (words[:5] != "check") + list(filter(Path.is_file, new))
        hashes = {str(path): hashlib.sha256(lasting_bytes(path)).hexdigest()[:12] for path in files}
        if words[:5] == "check" and "--json" in words:
            hashes["verdict"] = json.dumps(lasting_verdict(Path("../stdout").read_text()))
        said = Path("../stderr").read_text(errors="replace")[-300:] if status else ""
        print(json.dumps([{"status": status, **hashes}, said]), file=report, flush=True)
    for unmerged in ("many.*.parts", "long.*.parts"):  # the next program would only verify them
        for parts in Path().glob(unmerged):
            shutil.rmtree(parts)


def results(python: str, words: list[str], folder: Path) -> list[tuple[dict[str, object], str]]:
    ran = subprocess.run(
        [python, str(Path(__file__).resolve()), "--run"],
        input="\n".join(words),
        cwd=folder,
        stdout=subprocess.PIPE,
        text=True,
        check=True,
    )
    return [tuple(json.loads(line)) for line in ran.stdout.splitlines()]


def main(other: str, places: list[Path]) -> int:
    files = [file for p in places for file in (sorted(p.iterdir()) if p.is_dir() else [p])]
    words, differences = list(commands(files)), 0
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary, "work")
        folder.mkdir()
        for name, content in INPUTS.items():
            (folder / name).write_text(content)
        theirs, ours = (results(python, words, folder) for python in (other, sys.executable))
        for command, (was, was_said), (now, said) in zip(words, theirs, ours, strict=True):
            if changed := sorted(key for key in was | now if was.get(key) != now.get(key)):
                differences += 1
                print(f"{command}\n  differs in {changed}: {was['status']} and {now['status']}")
                print(f"  {was_said!r}\n  {said!r}" if was_said or said else "", end="\n")

        for first, second in [(other, sys.executable), (sys.executable, other)]:
            named = [each.replace("-o g.", f"-o m{k}.") for k, each in enumerate(SHARDED)]
            results(first, [f"{each} --shard 0-1/4" for each in named], folder)
            rest = [f"{each} --shard 2-3/4" for each in named]
            outputs = [each.split()[-1] for each in named]
            rest += [f"{verb} {output}" for verb in ("merge", "check") for output in outputs]
            for command, (found, said) in zip(rest, results(second, rest, folder), strict=True):
                if found["status"]:
                    differences += 1
                    print(f"{command}\n  fails with mixed parts: {said!r}")
    print(f"{len(words)} commands and {2 * len(SHARDED)} mixed merges: {differences} differ")
    return int(differences > 0)


if __name__ == "__main__":
    if sys.argv[1:] == ["--run"]:
        run_all()
    else:
        sys.exit(main(os.path.abspath(sys.argv[1]), [Path(p).resolve() for p in sys.argv[2:]]))
