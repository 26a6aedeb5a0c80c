import pytest

from edgerain import InputError
from support import write
from support.files import degrees_of

MATRIX = "%%MatrixMarket matrix coordinate pattern symmetric\n4 4 2\n2 1\n3 2\n"


@pytest.mark.parametrize("page", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_banner_counts_for_more_than_a_name(cli, page):
    assert degrees_of(write("g.txt", MATRIX.encode(page)))[0].tolist() == [1, 2, 1, 0]
    assert cli("check g.txt --json").json["statistics"]["vertices"] == 4


@pytest.mark.parametrize("name", ["g.npy", "g.parquet", "g.json"])
def test_text_under_another_name_has_degrees_but_is_no_valid_file(cli, name):
    assert degrees_of(write(name, "0 1\n1 2\n"))[0].tolist() == [1, 2, 1]
    assert "FAILED" in cli("check", name, status=1).out


@pytest.mark.parametrize(
    "content",
    [
        "{'directed': False, 'nodes': [{'id': 1}, {'id': 2}], 'links': []}",
        "[{'source': 1, 'target': 2},\n {'source': 2, 'target': 3}]\n",
        "{0: [1, 2], 1: [0], 2: [0]}\n",
        'var networks = {"a": {"nodes": [], "edges": []}};\n',
        "edges = [(0, 1), (1, 2)]\n",
    ],
)
def test_source_code_is_not_read_as_csv(content):
    with pytest.raises(InputError, match="JSON"):
        degrees_of(write("g.txt", content))
