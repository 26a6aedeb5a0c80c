import gzip

import pytest

from edgerain.core.values.errors import InputError
from edgerain.formats.text import input_file as source
from edgerain.formats.text import records
from support.files import load


def test_limits_are_refused_by_name(monkeypatch):
    monkeypatch.setattr(source, "MAX_DECOMPRESSED_BYTES", 10**6)
    with pytest.raises(InputError, match="decompresses to more than"):
        load(gzip.compress(b"1\n" * 10**6))
    monkeypatch.setattr(records, "MAX_LINE_BYTES", 10**6)
    with pytest.raises(InputError, match="line is longer than"):
        load(b"1 " * 10**6)
