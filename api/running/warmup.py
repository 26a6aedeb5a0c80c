"""Small cases that between them call every kernel in every form. A test holds them to that."""

import io
import os
from collections.abc import Iterator
from typing import TypeAlias

import numpy as np

from edgerain.formats.graphs.registry import FORMATS
from edgerain.formats.storage.output import Output
from edgerain.formats.storage.publishing import publish
from edgerain.inputs.loading import load_model
from edgerain.jobs.job import Job

Keywords: TypeAlias = dict[str, object]

_POWER = "powerlaw:n=900,exponent=2.5,mean=6,max=40"
_SMALL: Keywords = {"n": 99, "p": 0.2}
_TEXTS = {
    "affinity.txt": "3 1 1\n1 3 1\n1 1 3\n",
    "table.csv": "name,weight\nann,1.5\nbob,2e0\ncy,3\n",
    "labels.txt": "ann x\nbob x\ncy y\ndi y\n",
    "named.txt": "ann bob 1\nbob cy 0\ncy di 1\ndi ann 1\n",
    "sparse.txt": "10000000000 20\n20 30\n30 5\n",
}


def write_inputs(folder: str) -> None:
    """Write the files that the cases read into this folder."""
    np.save(array := io.BytesIO(), np.arange(900) * 389 % 900 / 100 + 1)
    contents = {name: text.encode() for name, text in _TEXTS.items()}
    for name, content in {**contents, "weights.npy": array.getvalue()}.items():
        with Output(os.path.join(folder, name)) as output:
            output.write(content)
            publish(output)


def cases(folder: str) -> Iterator[tuple[str, Keywords]]:
    """Yield each case as a command and its keywords. All of their files are in this folder."""
    for command, keywords, ending in [*_models(folder), *_formats(), *_others(folder)]:
        graph = os.path.join(folder, f"g{ending}")
        yield command, {**keywords, "output": graph}
        yield "check", {"graph": graph}
        if (command, keywords, ending) in _formats():
            yield "weights", {"weights": f"degrees:{graph}", "output": f"{folder}/w.npy"}
    yield "gnp", {"n": 1e6, "p": 0.1, "shard": (500, 100_000), "format": "null"}


def call_the_rest() -> None:
    """Call the kernels that no command calls, because only Python asks for their results."""
    load_model(Job.of({"weights": _POWER, "dimension": 2}))[0].vertex_degrees()


def _models(folder: str) -> Iterator[tuple[str, Keywords, str]]:
    """Yield each model of `generate`, for weights in runs and for a weight for each vertex."""
    models: list[Keywords] = [
        {"fit": True},
        {"model": "chung-lu", "fit": True, "directed": True},
        {"shuffle": True, "edges": 2000, "exact": True},
        {"multi": True, "edges": 2000, "exact": True},
        {"times": True, "until": 0.5, "edge_weights": "exponential:1"},
        {"multi": True, "edge_weights": "lognormal:1,1"},
        {"edge_weights": "count"},
        {"communities": 3, "affinity": f"{folder}/affinity.txt"},
        {"communities": 9, "mixing": 0.2, "multi": True},
        {"communities": 90, "mixing": 0.5, "fit": True},
        {"communities": 3, "mixing": 0.2, "fit": True, "model": "grg", "copies": 2},
        {"communities": 9, "mixing": 0.2, "exact": True},
        {"communities": 9, "mixing": 0.2, "fit": True, "times": True, "until": 0.5},
        {"dimension": 2, "decay": 20, "edges": 2000},
    ]
    for weights in (_POWER, f"{folder}/weights.npy"):
        for keywords in models:
            yield "generate", {"weights": weights, **keywords}, ".txt"


def _formats() -> Iterator[tuple[str, Keywords, str]]:
    """Yield a graph for each format that has a file."""
    for name, endings in FORMATS.items():
        if name in ("hmetis", "hif"):
            yield "hypergraph", {"weights": _POWER, "sizes": "2,3"}, endings[0]
        elif endings:
            weights = "integer:1,9" if name == "wel" else None
            yield "gnp", {**_SMALL, "edge_weights": weights}, endings[0]


def _others(folder: str) -> list[tuple[str, Keywords, str]]:
    named = {"weights": f"degrees:{folder}/named.txt", "communities": f"{folder}/labels.txt"}
    return [
        ("gnp", {**_SMALL, "edge_weights": "integer:1,9"}, ".graph"),
        ("gnp", {**_SMALL, "edge_weights": "uniform:0,1"}, ".npy"),
        ("gnp", {**_SMALL, "first_id": 1e12}, ".npy"),
        ("gnp", {"n": 1e5, "p": 1e-6, "scramble": True}, ".txt"),
        ("gnp", {**_SMALL, "scramble": True}, ".txt"),
        ("events", {"weights": _POWER, "lifetime": "exponential:1"}, ".parquet"),
        (
            "events",
            {"weights": _POWER, "lifetime": "fixed:1", "edge_weights": "uniform:0,1"},
            ".txt",
        ),
        ("hypergraph", {"weights": _POWER, "sizes": 3}, ".txt"),
        ("hypergraph", {"weights": "list:9e5,9e5,9x1", "sizes": "1,2"}, ".parquet"),
        ("generate", {"weights": "lognormal:n=99,mean=3,sigma=1"}, ".txt"),
        ("generate", {"weights": f"{folder}/table.csv", "names": True}, ".csv"),
        ("generate", {"weights": f"{folder}/table.csv", "names": True}, ".parquet"),
        ("generate", {**named, "fit": True}, ".txt"),
        ("generate", {"weights": f"degrees:{folder}/sparse.txt"}, ".txt"),
    ]
