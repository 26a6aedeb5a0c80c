import random
from collections import Counter

import pytest

from edgerain.formats.graphs.common import numbering
from edgerain.formats.text import input_file, lines
from support.files import load


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize("stretch", [1, 10**5, 10**15])
@pytest.mark.parametrize("late", ["", "007,7", "x,7", '"two\n' + "1,2\n" * 99 + 'lines",7'])
def test_blocks_threads_and_a_late_name_change_nothing(monkeypatch, threads, stretch, late):
    monkeypatch.setattr(input_file, "BLOCK_BYTES", 300)
    monkeypatch.setattr(lines, "BLOCK_BYTES", 2000)
    monkeypatch.setattr(numbering, "_SMALL_TABLE", 100)
    monkeypatch.setattr(numbering, "_PIECE", 200)
    rng = random.Random(0)
    pairs = [tuple(str(stretch * rng.randrange(300)) for _ in "uv") for _ in range(900)]
    rows = [",".join(pair) for pair in pairs]
    if late:
        rows.insert(700, late)
        pairs.insert(700, (late[:-2].strip('"').lstrip("0"), "7"))
    names = list(dict.fromkeys(name for pair in pairs for name in pair))
    names = sorted(names, key=int) if all(map(str.isdigit, names)) else names
    ends = Counter(end for pair in set(map(frozenset, pairs)) if len(pair) == 2 for end in pair)
    loaded = load("\n".join(rows), kind="degrees:", with_names=True, threads=threads)
    assert [name.replace("007", "7", name == "007") for name in loaded.names.to_pylist()] == names
    assert loaded.sides[0].expanded().tolist() == [ends[name] for name in names]
