"""Small cases that between them call every kernel in every form. A test holds them to that."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from edgerain.cli.jobs.job import Job
from edgerain.cli.jobs.loading import load_model
from edgerain.formats.graphs.registry import FORMATS

_POWER = "powerlaw:n=900,exponent=2.5,mean=6,max=40"
_WIDE = "--first-id 1e12"
_MODELS = (
    "--fit",
    "--model chung-lu --fit --directed",
    "--shuffle --edges 2000 --exact",
    "--multi --edges 2000 --exact",
    "--times --until 0.5 --edge-weights exponential:1",
    "--multi --edge-weights lognormal:1,1",
    "--edge-weights count",
    "--communities 3 --affinity affinity.txt",
    "--communities 9 --mixing 0.2 --multi",
    "--communities 90 --mixing 0.5 --fit",
    "--communities 3 --mixing 0.2 --fit --model grg --copies 2",
    "--communities 9 --mixing 0.2 --exact",
    "--communities 9 --mixing 0.2 --fit --times --until 0.5",
    "--dimension 2 --decay 20 --edges 2000",
)
_TEXTS = {
    "affinity.txt": "3 1 1\n1 3 1\n1 1 3\n",
    "table.csv": "name,weight\nann,1.5\nbob,2e0\ncy,3\n",
    "labels.txt": "ann x\nbob x\ncy y\ndi y\n",
    "named.txt": "ann bob 1\nbob cy 0\ncy di 1\ndi ann 1\n",
    "sparse.txt": "10000000000 20\n20 30\n30 5\n",
}


def write_inputs() -> None:
    """Into the present folder."""
    for name, text in _TEXTS.items():
        Path(name).write_text(text)
    np.save("weights.npy", np.arange(900) * 389 % 900 / 100 + 1)


def commands() -> Iterator[str]:
    for weights in (_POWER, "weights.npy"):
        for options in _MODELS:
            yield f"generate {weights} {options} -o g.txt"
            yield "check g.txt"
    for name in filter(FORMATS.get, FORMATS):
        ending = FORMATS[name][0]
        made = f"hypergraph {_POWER} --sizes 2,3" if name in ("hmetis", "hif") else "gnp 99 0.2"
        yield f"{made} -o g{ending}" + " --edge-weights integer:1,9" * (name == "wel")
        yield f"check g{ending}"
        yield f"weights degrees:g{ending} -o w.npy"
    for command in (
        "gnp 99 0.2 --edge-weights integer:1,9 -o g.graph",
        "gnp 99 0.2 --edge-weights uniform:0,1 -o g.npy",
        f"gnp 99 0.2 {_WIDE} -o g.npy",
        "gnp 1e5 1e-6 --scramble -o g.txt",
        "gnp 99 0.2 --scramble -o g.txt",
        f"events {_POWER} --lifetime exponential:1 -o g.parquet",
        f"events {_POWER} --lifetime fixed:1 --edge-weights uniform:0,1 -o g.txt",
        f"hypergraph {_POWER} --sizes 3 -o g.txt",
        "hypergraph list:9e5,9e5,9x1 --sizes 1,2 -o g.parquet",
        "generate lognormal:n=99,mean=3,sigma=1 -o g.txt",
        "generate table.csv --names -o g.csv",
        "generate table.csv --names -o g.parquet",
        "generate degrees:named.txt --communities labels.txt --fit -o g.txt",
        "generate degrees:sparse.txt -o g.txt",
    ):
        yield command
        yield f"check {command.split()[-1]}"
    yield "gnp 1e6 0.1 --shard 500/100000 --format null"


def call_the_rest() -> None:
    """What only Python asks for."""
    load_model(Job.of({"weights": _POWER, "dimension": 2}))[0].vertex_degrees()
