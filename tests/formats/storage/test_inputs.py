import io
import os
import sys

import pytest

from edgerain.core.values.errors import InputError
from edgerain.formats.storage.inputs import can_reopen, open_stream
from support import write


def test_a_file_is_closed_after_the_block_and_standard_input_is_not(monkeypatch):
    with open_stream(write("w.txt", "4 1")) as stream:
        assert stream.read(9) == b"4 1"
    assert stream.closed
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"7 2")))
    with open_stream("-") as stream:
        assert stream.read(9) == b"7 2"
    assert not sys.stdin.closed


def test_what_cannot_be_opened_is_an_input_error(monkeypatch):
    with pytest.raises(InputError, match="cannot read absent: No such file"):
        open_stream("absent")
    monkeypatch.setattr(sys, "stdin", None)
    with pytest.raises(InputError, match="nothing is piped"):
        open_stream("-")


def test_only_a_regular_file_can_be_reopened():
    write("w.txt", "1")
    write("-", "1")
    os.mkfifo("pipe")
    assert list(filter(can_reopen, ["w.txt", "-", "pipe", ".", "absent"])) == ["w.txt"]
