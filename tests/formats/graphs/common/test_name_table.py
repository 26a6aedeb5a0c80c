import random

import pyarrow

from edgerain.formats.graphs.common import name_table


def test_names_of_every_length_are_numbered_as_a_dictionary_would(monkeypatch):
    monkeypatch.setattr(name_table, "_AT_ONCE", 50)
    rng, table, known = random.Random(0), name_table.NameTable(), {}
    numbers = [rng.randrange(-99, 99) * 10**16 for _ in range(500)]
    words = [bytes(rng.choices(b"\0a", [1, 30], k=rng.randrange(40))) for _ in range(5000)]
    for batch, kind in (numbers, "int64"), (words, "large_binary"), ([7, *numbers], "int64"):
        spelt = [each if isinstance(each, bytes) else b"%d" % each for each in batch[1:]]
        found = table.codes(pyarrow.array(batch, kind)[1:]).tolist()
        assert found == [known.setdefault(name, len(known)) for name in spelt]
    assert table.names().to_pylist() == list(known)
