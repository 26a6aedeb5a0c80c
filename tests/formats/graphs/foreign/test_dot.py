import pytest

from support.files import names_in


@pytest.mark.parametrize(
    ("name", "joined"),
    [
        ('"a" + "b"', "ab"),
        ('"a"+"b"\n + /* "x" */ "+" // "y"\n + "\\""', 'ab+"'),
        ('"a + b // x"', "a + b // x"),
    ],
)
def test_strings_are_joined_by_a_plus(name, joined):
    assert names_in(f'graph "g" + "h" {{ {name} -- c [label={name}] }}') == [joined, "c"]
