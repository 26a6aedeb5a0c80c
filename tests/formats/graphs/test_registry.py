import pytest

from edgerain.core.values.errors import InputError
from edgerain.core.values.mentions import for_shell
from edgerain.formats.graphs.registry import format_for


@pytest.mark.parametrize(
    ("path", "chosen", "shell", "python"),
    [
        ("g.txt", "a b", "--format a b is not", "`format='a b'` is not"),
        ("g.xyz", None, "or give --format", "or give `format`"),
        ("g.txt", "graphalytics", "Give -o NAME.e", "Give a path that ends in .e"),
    ],
)
def test_a_refusal_is_spelled_for_the_shell_and_for_python(path, chosen, shell, python):
    with pytest.raises(InputError) as caught:
        format_for(path, chosen)
    assert shell in for_shell(caught.value.message)
    assert python in str(caught.value)
