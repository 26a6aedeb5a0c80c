import pytest

from edgerain.core.values.errors import InputError
from support.files import load


@pytest.mark.parametrize(
    "content",
    ["Омск,1\n".encode("cp1251"), "北京,1\n".encode("gbk"), "Zürich,1\n".encode() + b"\xff,2\n"],
)
def test_names_in_an_unknown_code_page_are_not_guessed(content):
    with pytest.raises(InputError, match="`encoding`"):
        load(content, with_names=True)
