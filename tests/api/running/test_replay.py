import json
import os
import shutil

import pytest

from support import read, write


@pytest.mark.parametrize(
    "command",
    [
        "generate w.csv --column b --second-column a --in-weights w.csv --edges 5",
        "gnp 50 0.2 --seed random --first-id 1",
        "generate w.csv --column a --communities c.txt --affinity k.txt --shuffle",
        "generate histogram:k.txt --dimension 3 --both-directions",
        "hypergraph list:9x4 --sizes s.txt",
        "events list:9x4 --ticks 10 --lifetime fixed:1",
        "gnp 50 0.2 --times --until 0.5",
    ],
)
def test_replay_from_another_folder(cli, monkeypatch, command):
    for name, content in {
        "w.csv": "a,b\n4,1\n1,5\n6,5\n3,2\n",
        "c.txt": "x\ny\nx\ny\n",
        "k.txt": "3 4\n4 9\n",
        "s.txt": "2\n3\n3\n",
    }.items():
        write(name, content)
    cli(command, "-o", "g.txt")
    os.mkdir("other")
    monkeypatch.chdir("other")
    cli("replay ../g.txt.json -o again.parquet")
    cli("replay again.parquet -o again.txt --shard 0-2/3")
    cli("merge again.txt")
    assert read("again.txt") == read("../g.txt") != b""


def test_replay_says_what_has_changed(cli):
    manifest = cli("generate", write("w.txt", "4\n5\n6\n"), "-o", "g.txt", "--json").json
    shutil.move("w.txt", "moved.txt")
    assert "--weights" in cli("replay g.txt.json", status=2).err
    assert cli("replay g.txt.json --weights moved.txt").out.encode() == read("g.txt")
    assert "by its path" in cli("replay g.txt.json --weights list:4,5,6", status=2).err
    write("w.txt", "4\n5\n7\n")
    assert "w.txt has changed" in cli("replay g.txt.json", status=2).err
    for change, status, message in [
        ({"stream_version": 0}, 2, "stream_version 0"),
        ({"checksum": "0" * 16}, 1, "checksum"),
        ({"edges": "3"}, 2, "damaged"),
        ({"job": {**manifest["job"], "seed": "__import__('os')"}}, 2, "wrong type"),
        ({"job": {**manifest["job"], "output": "x"}}, 2, "unknown"),
    ]:
        write("m.json", json.dumps({**manifest, **change}))
        assert message in cli("replay m.json --weights moved.txt -o new.txt", status=status).err
        assert not os.path.exists("new.txt")
