import json
import os
import shutil

import pytest

from support import ROOT, read, write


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


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("p.parquet", "--plain-encoding"),
        ("p.parquet", "--plain-encoding --no-manifest --first-id 3 --both-directions"),
        ("p.txt", "--format csv"),
        ("p", "--format parquet --plain-encoding"),
    ],
)
def test_a_replay_in_place_gives_the_same_bytes(cli, name, options):
    cli(f"gnp 50 0.2 -o {name} {options}")
    before = read(name)
    cli(f"replay {name} -o {name}")
    assert read(name) == before


def test_plain_encoding_carries_over_to_parquet_only_and_a_given_format_wins(cli):
    cli("gnp 50 0.2 -o p.parquet --plain-encoding")
    cli("replay p.parquet -o q.parquet")
    assert read("q.parquet") == read("p.parquet")
    assert cli("replay p.parquet -o q.txt --json").json["plain_encoding"] is False
    assert cli("replay q.txt -o q.txt --format csv --json").json["format"] == "csv"


@pytest.mark.parametrize(
    "inputs", ["w.txt", "degrees:./e.txt", "w.txt --communities c.txt --mixing 0.2"]
)
def test_a_relative_input_gives_the_same_bytes_from_any_folder(cli, monkeypatch, inputs):
    write("w.txt", "2\n" * 4), write("e.txt", "0 1\n1 2\n"), write("c.txt", "x\ny\nx\ny\n")
    cli(f"generate {inputs} -o g.parquet")
    os.mkdir("other")
    monkeypatch.chdir("other")
    for source, name in [("../g.parquet", "one.parquet"), ("one.parquet.json", "two.parquet")]:
        cli("replay", source, "-o", name)
        assert read(name) == read("../g.parquet")
        assert read(f"{name}.json") == read("../g.parquet.json")


def test_a_moved_input_keeps_the_job_and_is_found_again(cli):
    made = cli("generate", write("w.txt", "4\n5\n6\n"), "-o", "g.txt", "--json").json
    os.rename("w.txt", "moved.txt")
    again = cli("replay g.txt --weights moved.txt -o again.txt --json").json
    assert (again["job"], again["inputs"][0]["path"]) == (made["job"], os.path.abspath("moved.txt"))
    assert cli("replay again.txt").out.encode() == read("g.txt")


def test_the_replay_of_a_manifest_with_no_record_of_its_reading_adds_none(cli):
    made = cli("generate", write("w.txt", "4\n5\n6\n"), "-o", "g.parquet", "--json").json
    del made["inputs"][0]["reading"]
    write("earlier.json", json.dumps(earlier := {**made, "reading_version": 2}))
    assert cli("replay earlier.json -o again.parquet --json").json == earlier


def test_the_manuals_example_of_a_reading_is_part_of_a_real_one(cli):
    page = (ROOT / "docs" / "formats.md").read_text().split("### How an input was read")[1]
    example = json.loads(page.split("```json")[1].split("```")[0])
    write("ties.csv", "from,to,weight\na,b,1\nb,c,2\n")
    made = cli("generate degrees:ties.csv -o g.txt --json").json
    reading = made["inputs"][0]["reading"]
    assert example.pop("format") == reading["format"]
    assert all(shown.items() <= reading[key].items() for key, shown in example.items())
    assert f"| {made['reading_version']} | by the `reading` of each input |" in page
