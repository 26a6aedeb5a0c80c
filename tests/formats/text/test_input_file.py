import gzip

import pytest

from edgerain.core.values.errors import InputError
from edgerain.formats.text import blocks, lines, markup
from edgerain.formats.text import input_file as source
from support import write
from support.files import load, weights_in, zipped
from support.replays import assert_replays_without_guessing


def test_limits_are_refused_by_name(monkeypatch):
    monkeypatch.setattr(source, "MAX_DECOMPRESSED_BYTES", 10**6)
    with pytest.raises(InputError, match="decompresses to more than"):
        load(gzip.compress(b"1\n" * 10**6))
    monkeypatch.setattr(blocks, "MAX_LINE_BYTES", 10**6)
    with pytest.raises(InputError, match="line is longer than"):
        load(b"1 " * 10**6)


def test_long_openings_and_tags_are_refused(monkeypatch):
    monkeypatch.setattr(lines, "MAX_OPENING_BYTES", 10**6)
    with pytest.raises(InputError, match="comments or blank lines"):
        load(b"\n" * 10**7)
    monkeypatch.setattr(markup, "MAX_TAG_BYTES", 10**6)
    with pytest.raises(InputError, match="a tag is longer than"):
        load(b'<graphml a="' + b"a" * 10**7, kind="degrees:")


def test_an_archive_may_have_a_readme_beside_its_data():
    assert weights_in(zipped(README="Weights", w="4\n1\n")) == [4, 1]


def test_a_guessed_encoding_is_recorded(cli):
    path = write("w.txt", "4\n1\n3\n".encode("utf-16-be"))
    reading = assert_replays_without_guessing(cli, "generate", path)["weights"]
    assert reading["encoding"] == "utf-16-be"
