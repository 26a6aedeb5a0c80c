import pytest

from edgerain.core.values.errors import InputError
from support import write
from support.files import load, zipped
from support.replays import assert_replays_without_guessing


def test_the_member_is_recorded_at_each_layer(cli):
    content = zipped(README="Outer", inner=zipped(LICENSE="Inner", w="4\n1\n3\n"))
    reading = assert_replays_without_guessing(cli, "generate", write("w.zip", content))["weights"]
    assert (reading["member"], reading["member_2"]) == ("inner", "w")


def test_several_files_are_listed():
    with pytest.raises(InputError, match=r"several files \('a', 'b'\). Unpack"):
        load(zipped(README="x", a="1\n", b="2\n"))
