import pytest

from support import ROOT

WHOLE = "--edge-weights integer:1,"


@pytest.mark.parametrize(
    ("command", "words"),
    [
        (f"gnp 9 1 {WHOLE}9 -o g.el", "For GAP, write .wel\n"),
        (f"gnp 9 1 {WHOLE}9 -o g.el.gz", "For GAP, write .wel\n"),
        ("gnp 9 1 --edge-weights uniform:0,1 -o g.el", f".wel, with whole weights such as {WHOLE}"),
        ("gnp 9 0.5 --times -o g.el", "weights only from .wel"),
        ("events list:9x3 -o g.el", "the times for more edges"),
        ("hypergraph list:9x3 --sizes 3 -o g.el", "members of hyperedges"),
        ("gnp 9 1 --first-id 2^31 -o g.el", "ids below 2^31"),
        (f"gnp 9 1 --first-id 2^31 {WHOLE}9 -o g.wel", "ids below 2^31"),
        ("gnp 2^31 1e-18 --dry-run -o g.gr", "ids below 2^31"),
        (f"gnp 9 1 {WHOLE}1e9 -o g.wel", "distance of 2^30 for infinity"),
        (f"gnp 999 0.01 {WHOLE}1e8 -o g.gr", "distance of 2^30 for infinity"),
        (f"gnp 9 1 {WHOLE}{2**31} -o g.wel", "stops reading at a weight of 2^31"),
        (f"gnp 9 1 {WHOLE}{2**31} -o g.gr", "hangs at a weight of 2^31"),
    ],
)
def test_a_file_that_gap_would_misread_gets_one_warning(cli, command, words):
    said = cli(command, "-q").err
    assert words in said
    assert said.count("warning: GAP") == 1


@pytest.mark.parametrize(
    "options",
    [
        "-o g.el",
        "-o g.gr",
        f"{WHOLE}1e9 -o g.txt",
        f"{WHOLE}1e6 -o g.wel",
        f"{WHOLE}1e6 -o g.gr",
        "--edge-weights count -o g.wel",
    ],
)
def test_other_files_get_none(cli, options):
    assert not cli(f"gnp 2000 0.002 -q {options}").err


def test_a_merge_and_a_replay_warn_too(cli):
    cli(f"gnp 9 1 {WHOLE}9 -o g.el --shard 0/1")
    assert ".wel" in cli("merge g.el -q").err
    assert ".wel" in cli("replay g.el -o again.el -q").err
    assert not cli("replay g.el -o g.wel -q").err


def test_the_manual_lists_the_misreads_that_get_no_warning():
    page = (ROOT / "docs" / "loading.md").read_text()
    assert "drops the last neighbour" in page
    assert "casts the weights to integers" in page
