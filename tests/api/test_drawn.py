import dataclasses
import pickle

import pytest

import edgerain
from support import contents, read
from support.calls import SMALL, WEIGHTS, model_of

pytestmark = pytest.mark.filterwarnings("ignore::edgerain.ShortfallWarning")


@pytest.mark.parametrize("words", SMALL)
def test_a_graph_writes_what_its_model_writes(words):
    model = model_of(words)
    graph = pickle.loads(pickle.dumps(model.sample(6)))
    assert graph.write("g.txt") == model.write("by-model.txt", seed=6)
    assert read("g.txt") == read("by-model.txt")


def test_a_graph_that_was_changed_is_not_written_as_if_it_were_the_seeds():
    graph, hypergraph = (
        edgerain.generate(WEIGHTS, times=True),
        edgerain.hypergraph(WEIGHTS, sizes=3),
    )
    for changed in (
        dataclasses.replace(graph, dst=graph.dst + 1),
        dataclasses.replace(graph, src=graph.src[1:]),
        dataclasses.replace(graph, time=graph.time / 2),
        dataclasses.replace(hypergraph, members=hypergraph.members[:-1]),
    ):
        with pytest.raises(edgerain.InputError, match="have been changed"):
            changed.write("g.txt")
    assert not contents()
