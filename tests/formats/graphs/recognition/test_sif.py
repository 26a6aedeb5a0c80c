import pytest

from edgerain import InputError
from support import write
from support.files import T, graph_in, names_in
from support.replays import assert_replays_without_guessing

LONE = [*T, 0]


@pytest.mark.parametrize(
    "content",
    [
        "a pp b c\nb pd c\nc pp d\ne\n",
        "a\tbinds to\tb\tc\nb\tis bound by\tc\nc\tbinds to\td\ne\n",
        "a  x  b  c \r\nb y c\r\n\r\nc z d\r\ne\r\n",
        "A binds B\nB binds C\nA binds C\nC cuts D\nE\n",
        "node1 pp node2 node3\nnode2 pp node3\nnode3 pp node4\nnode5\n",
        "1 7 2\n1 8 3\n2 9 3\n3 1 4\n5\n",
        "a 0.5 b c\nb 0.25 c\nc 1 d\ne\n",
        "a;pp;b;c\nb;pp;c;\nc;pp;d;\ne;;;\n",
        "v1 v0 v2 v3\nv2 v0 v3\nv3 v0 v4\nv5\n",
    ],
)
def test_the_second_field_is_any_relation(content):
    assert graph_in(content, "g.sif") == (LONE, "")
    assert graph_in(content, "g.txt", input_format="sif") == (LONE, "")


def test_names_have_spaces_if_the_file_has_tabs():
    content = "Old Town\tpp\tNew Town\nFar Hill Top\nNew Town\tpp\tMill\n"
    assert names_in(content, "g.sif") == ["Old Town", "New Town", "Far Hill Top", "Mill"]


def test_arcs_lead_to_the_targets():
    assert graph_in("a pp b c\nb pd c\n", "g.sif", directed=True) == ([[2, 1, 0], [0, 1, 2]], "")


@pytest.mark.parametrize(
    "content",
    [
        "a b\na c\nb c\nc d\n",
        "a b 0.5\na c 2\nb c 1\nc d 3\n",
        "source\tinteraction\ttarget\na\tpp\tb\na\tpp\tc\nb\tpp\tc\nc\tpp\td\n",
        "node1 node2 score\n1 2 1\n1 3 1\n2 3 1\n3 4 1\n",
        "a: b c\nb: a c\nc: a b d\nd: c\n",
        "a b c\nb a c\nc a b d\nd c\n",
        ",a,b,c,d\na,0,1,1,0\nb,1,0,1,0\nc,1,1,0,1\nd,0,0,1,0\n",
    ],
)
def test_the_extension_is_not_trusted_against_the_rows(content):
    assert graph_in(content, "g.sif")[0] == T


def test_a_title_is_doubted_and_either_option_settles_it():
    content = "My yeast network\na pp b c\nb pp c\nc pp d\n"
    assert "--header" in graph_in(content, "g.sif")[1]
    assert graph_in(content, "g.sif", header=True) == (T, "")
    assert graph_in(content, "g.sif", header=False) == ([1, 1, *T], "")


def test_a_relation_with_no_target_is_refused_with_its_line():
    with pytest.raises(InputError, match=r"line 3: .* no target"):
        graph_in("a pp b\nb pp c\nc pp\n", "g.sif")


def test_a_replay_guesses_nothing(cli):
    write("g.sif", "a\tbinds to\tb\tc\nb\tbinds to\tc\nlone one\n")
    reading = assert_replays_without_guessing(cli, "generate degrees:g.sif --multi")["weights"]
    assert (reading["format"], reading["lists"]["delimiter"]) == ("sif", "\t")


@pytest.mark.parametrize("name", ["g.txt", "g.sif"])
@pytest.mark.parametrize("copies", [1, 40_000])
def test_the_participants_below_extended_sif_are_no_edges(cli, name, copies):
    edges = "".join(f"{u}\tbinds\t{v}\tKEGG\t1;2\t\n" for u, v in ("ab", "ac", "bc", "cd"))
    vertices = "".join(f"{v}\tProteinReference\t{v}_HUMAN\tx:1\ty:2\n" for v in "abcd")
    content = (
        "PARTICIPANT_A\tINTERACTION_TYPE\tPARTICIPANT_B\tDATA_SOURCE\tPUBMED_ID\tPATHWAY_NAMES\n"
        f"{edges * copies}\nPARTICIPANT\tPARTICIPANT_TYPE\tPARTICIPANT_NAME\tXREF\tOTHER_XREF\n"
        f"{vertices * copies}"
    )
    assert graph_in(content, name) == (T, "")
    assert_replays_without_guessing(cli, "generate", "degrees:" + write(name, content))
