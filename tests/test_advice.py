"""Wherever an error or a warning proposes a change, the changed command is not refused for it."""

import os
import random
import shutil
from functools import cache
from itertools import combinations, product

import networkx
import pytest

import edgerain
from edgerain.core.values.mentions import for_shell, mark_options
from edgerain.formats.graphs.registry import FORMATS
from edgerain.options import ARGUMENTS as POSITIONAL
from edgerain.options import DRAWING_OPTIONS
from support import write
from support.advice import ARGUMENTS, VALUES, Call, answer, bad_advice, follow, proposals
from support.doubtful import DOUBTFUL_FILES
from support.files import INPUTS

pytestmark = pytest.mark.slow

# The options that change the graph, each with the values that the models treat differently.
OF_GRAPH = {
    **{name: [True] for name in ("multi", "scramble", "directed", "exact", "times", "fit")},
    **{name: VALUES[name][:1] for name in ("affinity", "bipartite", "communities", "dimension")},
    **{name: VALUES[name][:1] for name in ("edges", "in_weights", "mean_degree", "mixing")},
    "copies": [2],
    "decay": [3],
    "duration": [2],
    "edge_weights": ["count", "uniform:0,1", "integer:0,9"],
    "inner_degrees": [(1,) * 24],
    "lifetime": ["fixed:1"],
    "model": ["chung-lu", "grg"],
    "shuffle": [True],
    "sizes": [2],
    "ticks": [10],
    "until": [0.5, 0],
}
OF_FILE = {
    **{name: [True] for name in ("both_directions", "names", "plain_encoding")},
    "first_id": [5],
}
OTHERS = {
    **{name: VALUES[name][:1] for name in ("encoding", "label_column", "name_column", "sheet")},
    **{name: VALUES[name][:1] for name in ("scheduler", "shard", "shards", "vertices")},
    **{name: [True] for name in ("json", "no_manifest", "quiet", "strengths", "two_mode")},
    **{name: [1] for name in ("column", "second_column", "seed", "threads")},
    "comments": [True, False],
    "decimal": ["comma"],
    "delimiter": [";"],
    "format": ["metis"],
    "header": [True, False],
    "input_format": ["edgelist"],
    "seeds": [(1, 2)],
    "weight_column": [3],
}
# The options under which each file is read as a network.
OF_READING = [
    {},
    *({name: True} for name in ("directed", "two_mode", "strengths")),
    *({name: value} for name in ("header", "comments") for value in (True, False)),
    *({"input_format": name} for name in ("edgelist", "matrix")),
    {"column": "1,2"},
    {"weight_column": 3},
    {"weight_column": 3, "strengths": True},
]
# Each command, and each model that takes several options to pick. A dry run is refused for the
# same reasons as a real one, and gives the same warnings.
STARTS = {
    name: Call.of(name, **arguments, output="g.txt", dry_run=True, threads=1)
    for name, arguments in ARGUMENTS.items()
}
STARTS["planted"] = STARTS["generate"].changed(communities=3, mixing=0.6)
STARTS["fitted"] = STARTS["planted"].changed(fit=True)
# Following advice mostly leads to a call that has been made already.
answered = cache(answer)


def settings(*tables):
    return [(name, value) for table in tables for name in table for value in table[name]]


def assert_advice_holds(calls, at_least):
    """Follow every call's advice. `at_least` of them must give some, or nothing was tested."""
    calls = list(dict.fromkeys(calls))
    faults = [fault for call in calls for fault in bad_advice(call, answered)]
    assert not faults, f"{len(faults)} ways out fail:\n" + "\n".join(faults[:20])
    said = {call: answered(call) for call in calls}
    advised = [
        call
        for call, each in said.items()
        if any(proposals(call, message) for message in [each.error or "", *each.warnings])
    ]
    assert len(advised) >= at_least


def test_every_option_is_tried():
    fixed = {*POSITIONAL, "output", "dry_run"}
    assert {*OF_GRAPH, *OF_FILE, *OTHERS} == DRAWING_OPTIONS.keys() - fixed


@pytest.mark.slow
@pytest.mark.parametrize("start", STARTS)
def test_pairs_of_options(start):
    tables = (OF_GRAPH, OF_FILE, OTHERS) if start in ARGUMENTS else (OF_GRAPH,)
    pairs = combinations(settings(*tables), 2)
    assert_advice_holds((STARTS[start].changed(**dict(pair)) for pair in pairs), 200)


@pytest.mark.slow
@pytest.mark.parametrize("start", STARTS)
def test_triples_of_options(start, scale):
    triples = list(combinations(settings(OF_GRAPH, OF_FILE), 3))
    some = random.Random(start).sample(triples, 150 * scale)
    assert_advice_holds((STARTS[start].changed(**dict(triple)) for triple in some), 100)


@pytest.mark.slow
@pytest.mark.parametrize("start", STARTS)
def test_outputs_that_refuse_a_graph(start):
    shaping = ("multi", "scramble", "directed", "in_weights", "times", "edge_weights")
    changes = [{}, *({k: v} for k, v in settings({k: OF_GRAPH[k] for k in shaping}, OF_FILE))]
    outputs = [{"output": f"g{endings[-1]}"} for endings in FORMATS.values() if endings]
    outputs += [{"format": "hif"}, {"format": "metis"}, {"output": "g.npy.gz"}, {"output": "g.x"}]
    calls = (STARTS[start].changed(**one | other) for one, other in product(changes, outputs))
    assert_advice_holds(calls, 100)


@pytest.mark.parametrize(
    "keywords",
    [
        {"weights": "constant:n=100,mean=9", "communities": 1, "mixing": 0.2},
        {"weights": "constant:n=100,mean=9", "communities": "list:20,60,20", "mixing": 0.2},
        {"weights": "powerlaw:n=200,exponent=2.5,mean=6", "communities": 2, "mixing": 0.2},
        {"weights": "constant:n=30,mean=25", "communities": 3, "mixing": 0.9, "model": "grg"},
        {"weights": "list:12x30", "communities": 3, "mixing": 0.5, "shuffle": True},
        {"weights": "list:12x1", "communities": 4, "mixing": 0.5, "edges": 100},
        {"weights": "list:12x1", "communities": 3, "mixing": 0.5, "mean_degree": 40, "copies": 2},
        {"weights": "list:9,9,1"},
        {"weights": "list:12x1", "edges": 100},
    ],
    ids=lambda keywords: " ".join(map(str, keywords.values())),
)
def test_the_settings_that_a_failed_fit_proposes_succeed(keywords):
    call = Call.of("generate", **keywords, fit=True, output="g.txt")
    error = answer(call).error
    assert "--fit cannot succeed" in for_shell(error)
    ways = proposals(call, error)
    assert ways
    for way in ways:
        assert None in [answer(changed).error for changed in way.calls], for_shell(error)


@pytest.mark.parametrize(
    ("weights", "sizes"),
    [
        ("n=250,mean=10,max=100", "min=10,max=50"),
        ("n=250,mean=40,max=240", "min=10,max=50"),
        ("n=1000,mean=10,max=900", "min=50,max=125"),
    ],
)
def test_an_lfr_that_fails_for_its_largest_degree_names_the_cap(cli, weights, sizes):
    options = f"--communities powerlaw:exponent=1,{sizes} --mixing 0.1 --fit --format null"
    assert "as max= does" in cli(f"generate powerlaw:exponent=2,{weights} {options}", status=2).err
    cli(f"generate powerlaw:exponent=2,{weights.rpartition('=')[0]}=45 {options}")


def test_two_communities_that_cannot_be_fitted_stay_two(cli):
    command = "generate powerlaw:n=200,exponent=2.5,mean=6,max=20 --mixing 0.2 --fit -o g.txt"
    error = cli(command, "--communities", 2, status=2).err
    assert "or --communities 1 --copies 2" in error
    assert "max=" not in error
    assert cli(command, "--communities", 1, "--copies", 2, "--json").json["communities"] == 2


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ("--no-header", "error: --no-header is for reading a file"),
        ("--header", "error: --header is for reading a file"),
        ("--fit --multi", "expected degree already equals its weight"),
        ("--communities 2 --affinity a.txt --model chung-lu", "Drop --model"),
        ("--communities 2 --mixing 0.2 --model grg", "Give --fit, or drop --model"),
        (
            "--communities 2 --mixing 0.2 --fit --directed",
            "Drop --directed, or drop --communities and --mixing",
        ),
        ("-o g.json", "error: the ending .json stands for hif, and hif is for hypergraphs"),
        ("-o g.hif", "error: hif is for hypergraphs"),
        ("-o g.txt --format hif", "error: --format sets the format whatever the file's ending"),
    ],
)
def test_a_refusal_names_what_was_given(cli, words, said):
    assert said in " ".join(cli(f"generate list:9x3 {words}", status=2).err.split())


def test_python_is_told_what_to_type():
    graph, labels = networkx.karate_club_graph(), [0] * 17 + [1] * 17
    with pytest.raises(edgerain.InputError, match=r"`mixing` or `affinity`.* give `fit=True`"):
        edgerain.Model(graph, communities=labels)
    model = edgerain.Model(graph, communities=labels, fit=True)
    with pytest.raises(edgerain.InputError, match=r"the ending \.json stands for hif"):
        model.write("x.json")


@pytest.fixture
def inputs():
    """The names of many small input files, which are put in the current folder."""
    shutil.copytree(INPUTS, ".", dirs_exist_ok=True)
    for name, content in DOUBTFUL_FILES.items():
        write(name, content)
    return sorted(os.listdir())


def as_networks(names, **options):
    return [
        Call.of("weights", weights=f"degrees:{name}", output=os.devnull, **options)
        for name in names
    ]


def as_contacts(names):
    return [STARTS["events"].changed(weights=f"degrees:{name}") for name in names]


@pytest.mark.slow
@pytest.mark.parametrize(
    "options", OF_READING, ids=lambda options: " ".join(f"{k}={v}" for k, v in options.items())
)
def test_reading_networks(inputs, options):
    assert_advice_holds(as_networks(inputs, **options), 10)


@pytest.mark.slow
def test_reading_contacts_weights_and_labels(inputs):
    as_weights = [Call.of("weights", weights=name, output=os.devnull) for name in inputs]
    as_labels = [
        STARTS["planted"].changed(weights="degrees:edges.txt", communities=name) for name in inputs
    ]
    assert_advice_holds(as_contacts(inputs) + as_weights + as_labels, 40)


def test_the_files_make_the_readers_propose_each_of_their_options(inputs):
    proposed = set()
    for call in as_networks(inputs) + as_networks(inputs, strengths=True) + as_contacts(inputs):
        said = answered(call)
        for message in [said.error or "", *said.warnings]:
            proposed.update(*(way.added for way in proposals(call, message)))
    assert proposed >= {"sheet", *(name for options in OF_READING for name in options)}


@pytest.mark.parametrize(
    ("given", "message", "bad"),
    [
        (
            {"communities": 3, "affinity": VALUES["affinity"][0], "model": "grg"},
            "`model` goes with `fit`. Give `fit=True`, or drop `model`",
            ["Give --fit"],
        ),
        (
            {"communities": 3, "mixing": 0.6, "fit": True, "directed": True},
            "`communities` with `fit` is not offered with `directed`. Drop one",
            ["Drop one"],
        ),
        ({"output": "g.graph"}, "hubs fall short. Give `fit=True`, or `multi=True`", ["--multi"]),
        ({}, "hubs fall short. Give `fit`", ["Give --fit"]),
        ({"output": "g.hif", "times": True}, "hif is no use. Write .txt or .graph", [".graph"]),
        ({"duration": 2}, "generate is not offered with `duration`. Use gnp", ["Use gnp"]),
        ({"times": True}, "it cannot be. Drop `directed`", ["Drop --directed"]),
    ],
)
def test_bad_advice_is_found(given, message, bad):
    faults = follow(STARTS["generate"].changed(**given), mark_options(message))
    assert [fault.split("\n  '")[1].split("':")[0] for fault in faults] == bad
