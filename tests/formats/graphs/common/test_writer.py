import pytest

from edgerain.core.values.errors import InputError
from edgerain.core.values.mentions import for_shell
from edgerain.core.values.shape import Shape
from edgerain.formats.graphs.loading import load_format
from edgerain.formats.graphs.registry import WriteOptions


@pytest.mark.parametrize(
    ("name", "shape", "shell", "python"),
    [
        ("metis", Shape(directed=True), "Drop --directed,", "Drop `directed`,"),
        ("metis", Shape(scrambled=True), "generate --shuffle", "`Model(..., shuffle=True)`"),
        ("wel", Shape(), "--edge-weights integer:1,255", "`edge_weights='integer:1,255'`"),
        ("wel", Shape(edge_weights="real"), "Give integer:1,255", "`edge_weights='integer:1,255'`"),
    ],
)
def test_a_refusal_is_spelled_for_the_shell_and_for_python(name, shape, shell, python):
    with pytest.raises(InputError) as caught:
        load_format(name).writer.refuse_unfit(shape, WriteOptions(name))
    assert shell in for_shell(caught.value.message)
    assert python in str(caught.value)
    assert "--" not in str(caught.value)
