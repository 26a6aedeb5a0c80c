"""Rows whose first name starts with #, % or //, beside comments that look like them."""

import pytest

import edgerain
from edgerain.core.values.errors import InputError
from support import data, write
from support.files import T, graph_in, load, names_in, weights_in
from support.replays import assert_replays_without_guessing

HASH_NAME = "oak elm {}\noak #ash {}\nelm #ash {}\n#ash yew {}\n"
HASHTAGS = "Source,Target\n#oak,#elm\n#oak,#ash\n#elm,#ash\n#ash,#yew\n"
BY_NETWORKX = "#make.py\n# GMT Mon Jan  1 00:00:00 2024\n# \n"
MIXED_WEIGHTS = "tag,count\n#python,3\nrust,2\n#go,1\n"


@pytest.mark.parametrize("sign", ["#", "%", "//"])
@pytest.mark.parametrize(
    "content",
    [
        HASH_NAME,
        HASHTAGS,
        "#a\t#b\t2\n#a\t#c\t3\n#b\t#c\t1\n#c\t#d\t1\n",
        "#1 #2\n#1 #3\n#2 #3\n#3 #4\n",
        "1 2\n1 #c\n2 #c\n#c 4\n",
        "#source,target\n#a,#b\n#a,#c\n#b,#c\n#c,#d\n",
        "a b #c\nb #c\n#c d\nd\n",
    ],
)
def test_such_names_in_a_network(content, sign):
    content = content.replace("#", sign)
    assert graph_in(content) == (T, "")
    assert graph_in(content, comments=False) == (T, "")
    assert any(name.startswith(sign) for name in names_in(content))


def test_the_comments_of_networkx_stay_comments():
    content = BY_NETWORKX + "#a #b #c\n#b #c\n#c #d\n#d\n"
    assert graph_in(content) == graph_in(content, comments=False) == (T, "")


@pytest.mark.parametrize(
    "content",
    [
        "1 2\n#1 4\n1 3\n2 3\n3 4\n",
        "%sym unweighted\n1 2\n1 3\n2 3\n3 4\n",
        "a b\n#-----\na c\n#TODO check these\nb c\n# c x\nc d\n#end\n",
        "#node1\tnode2\tscore\na\tb\t.4\na\tc\t.5\nb\tc\t.5\nc\td\t.1\n",
        BY_NETWORKX + "a b c\nb c\nc d\nd\n",
    ],
)
def test_ordinary_comments_raise_no_doubt(content):
    assert graph_in(content) == (T, "")


def test_a_remark_after_an_edge_is_no_evidence():
    content = "a b 1\na c 1\nb c 2\nc d 9 #check\nd e 1\ne f 3\n#check the last two\n"
    assert names_in(content) == list("abcdef")


def test_weak_evidence_names_both_options():
    content = "a b\na c\nb c\n#a x\nc d\n"
    with pytest.raises(InputError, match=r"line 4.*comments=True.*comments=False"):
        graph_in(content)
    assert graph_in(content, comments=True) == (T, "")
    assert names_in(content, comments=False) == ["a", "b", "c", "#a", "x", "d"]


def test_a_vertex_of_an_adjacency_list_is_not_lost_silently():
    content = BY_NETWORKX + "#a b c\nb c\nc d\nd\n"
    assert "line 4, '#a b c', is skipped as a comment" in graph_in(content)[1]
    assert graph_in(content, comments=False) == (T, "")


def test_a_row_far_below_the_evidence_is_not_lost_silently():
    content = "".join(f"{k} #tag{k % 50}\n" for k in range(20_000)) + "#tag7 20000\n"
    assert "line 20001, '#tag7 20000', is skipped as a comment" in graph_in(content)[1]
    assert sum(graph_in(content, comments=False)[0]) == 2 * 20_001


def test_an_error_says_that_such_lines_were_taken_for_rows():
    with pytest.raises(InputError, match=r"line 6.*comments=True"):
        graph_in(HASHTAGS + "#end\n")


@pytest.mark.parametrize("top", ["", "tag,count\n", "#tag,count\n", "#Tags\ntag,count\n"])
def test_weights_of_hashtags(top):
    loaded = load(top + "#python,3\n#rust,2\n#go,1\n", with_names=True)
    assert loaded.sides[0].expanded().tolist() == [3, 2, 1]
    assert loaded.names.to_pylist() == ["#python", "#rust", "#go"]
    assert not loaded.warnings


def test_the_option_of_the_command(cli):
    write("w.csv", MIXED_WEIGHTS)
    assert "(give --comments) or a row (--no-comments)" in cli("weights w.csv", status=2).err
    assert cli("weights w.csv --no-comments").rows == [(3,), (2,), (1,)]
    assert cli("weights w.csv --comments").rows == [(2,)]
    assert "is for reading a file" in cli("weights list:3x2 --no-comments", status=2).err


def test_the_keyword_of_the_library():
    write("w.csv", MIXED_WEIGHTS)
    assert edgerain.Model("w.csv", comments=False).vertices == 3
    write("g.txt", "a b\n#a x\nb c\n")
    assert edgerain.read("g.txt", comments=False).names.tolist() == ["a", "b", "#a", "x", "c"]
    assert edgerain.read("g.txt", comments=True).names.tolist() == ["a", "b", "c"]


def test_labels_are_matched_to_such_names(cli):
    write("g.txt", HASH_NAME)
    write("labels.txt", "#ash south\noak north\nelm north\nyew south\n")
    command = "generate degrees:g.txt --mixing 0.2 --communities labels.txt"
    readings = assert_replays_without_guessing(cli, command)
    assert readings["weights"]["rows_like_comments"] == {"signs": ["#"], "first_line": 1}
    assert readings["communities"]["ids"] == "names"


@pytest.mark.parametrize("labels", ["#red\n#red\n#tan\n#tan\n", "#red\n#red\ntan\ntan\n"])
def test_labels_with_such_a_sign(cli, labels):
    write("labels.txt", labels)
    command = "generate list:4x2 --mixing 0.2 --communities labels.txt"
    assert "--no-comments" in cli(command, status=2).err
    readings = assert_replays_without_guessing(cli, command, "--no-comments")
    assert readings["communities"]["rows"] == {"width": 1, "first_line": 1}


@pytest.mark.parametrize("version", [1, 2])
def test_earlier_reading_versions_skip_every_such_line(version):
    content = "a b #c\nb #c\n#c d e f\n"
    assert "d" in names_in(content, input_format="adjlist")
    assert "d" not in names_in(content, input_format="adjlist", version=version)
    assert weights_in("3\n#4\n5\n", version=version) == [3, 5]


@pytest.mark.parametrize(
    "name", ["string_interactions_2016.tsv", "karate.adjlist", "out.moreno_crime_crime"]
)
def test_real_comments_raise_no_doubt(name):
    loaded = load(data(name).read_bytes(), name, "degrees:")
    assert not loaded.reading.get("rows_like_comments")
    assert not any("comment" in warning for warning in loaded.warnings)
