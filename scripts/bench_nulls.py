"""The benchmark case that draws many random graphs with the degrees of one real network."""

from pathlib import Path

from page import ROOT, Rows, ratio
from timing import Machine

NETWORK = ROOT.parent / "shared" / "data" / "email-Eu-core.txt"
TWINS = 1000


def nulls(machine: Machine) -> Rows:
    """Time 1,000 graphs in memory and as files. Yield no rows if the network's file is missing."""
    if not NETWORK.exists():
        return
    machine.once(machine.ours(f"weights degrees:{NETWORK} -o degrees.npy"))
    machine.once(machine.ours(f"weights degrees:{NETWORK} --model grg --fit -o fitted.npy"))
    peers, twin = (
        Path(__file__).with_name("peers.py"),
        f"generate degrees:{NETWORK} --model grg --fit",
    )
    python = str(Path(machine.edgerain).with_name("python"))
    a = machine.race(
        ours=[python, str(peers.resolve()), "edgerain_twins", "degrees.npy", str(TWINS)],
        igraph=machine.peer("igraph", f"igraph_twins fitted.npy {TWINS}"),
        files=machine.ours(f"{twin} --seeds 1-{TWINS} -o out.{{seed}}.txt"),
        one=machine.ours(f"{twin} -o out.txt"),
    )
    yield ratio("1,000 twins in memory: igraph over edgerain", a.get("igraph"), a["ours"], ">= 3")
    yield ratio("1,000 files from `--seeds`, over one file", a["files"], a["one"])
