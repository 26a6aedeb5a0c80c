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


def test_the_first_reading_version_still_takes_a_joined_title_for_an_edge():
    assert names_in('graph "g" + "h" { a -- c }', version=1) == ["graph", "g"]
