import pytest

import edgerain
from edgerain.core.models.drawing import Drawing


@pytest.mark.parametrize(
    "draw",
    [
        lambda: edgerain.gnm(1e6, 1e11),
        lambda: edgerain.generate(edgerain.constant(n=1e9, mean=200), edges=1e11, exact=True),
    ],
)
def test_a_graph_too_large_for_memory_is_refused_before_it_is_counted(monkeypatch, draw):
    monkeypatch.setattr(Drawing, "window", lambda *_: pytest.fail("the edges were counted"))
    with pytest.raises(edgerain.InputError, match=r"of memory.*Model\.write"):
        draw()
