from collections import Counter

import numpy as np
import pandas
import pyarrow.parquet
import pytest
from scipy import stats

from edgerain.core.engine.scrambling import Scrambler
from edgerain.core.values.shape import Shape
from support import ALPHA, assert_near, assert_tails, read, write
from support.commands import failed

POWER = "powerlaw:n=7e4,exponent=2.5,mean=2,max=99"


def scrambled(vertices, seed=0, side=None):
    return Scrambler(Shape(vertices, first_side=side), seed).renamed(np.arange(vertices))


@pytest.mark.parametrize("vertices", [1, 2, 3, 2**16, 2**16 + 1, 2**17 - 1, 2**17, 1_000_003])
@pytest.mark.parametrize("has_sides", [False, True])
def test_it_is_a_bijection_of_each_side(vertices, has_sides):
    side = 70_001 * has_sides
    ids = scrambled(side + vertices, 5, side or None)
    assert (np.append(np.sort(ids[:side]), np.sort(ids[side:])) == np.arange(len(ids))).all()
    back = Scrambler(Shape(len(ids), first_side=side or None), 5, backwards=True)
    assert (back.renamed(ids) == np.arange(len(ids))).all()
    assert back.renamed(np.array([-1, len(ids)])).tolist() == [-1, len(ids)]


@pytest.mark.parametrize("vertices", [2**44, 2**44 - 1, 2**43 + 1, 10**12])
def test_the_largest_graphs_need_no_table(vertices):
    ids = np.concatenate([np.arange(10**5), vertices - 1 - np.arange(10**5)])
    there = Scrambler(Shape(vertices), 1).renamed(ids)
    assert stats.kstest(there / vertices, "uniform").pvalue > ALPHA
    assert 0 <= there.min() <= there.max() < vertices
    assert (Scrambler(Shape(vertices), 1, backwards=True).renamed(there) == ids).all()


def traces(new, vertices):
    """Return p-values for the independence of old and new ids, and of neighbours' new ids."""
    old, root = np.arange(len(new)), 1 << vertices.bit_length() // 2

    def views(ids, size):
        return [ids % 32, ids * 32 // size, ids // root % 16, ids % 31]

    pairs = [(a, b) for a in views(old, len(new)) for b in views(new, vertices)]
    for gap in (1, 2, root):
        firsts = old[:-gap][old[:-gap] // gap % 2 == 0]  # so that no id is in two pairs
        one, other = views(new[firsts], vertices), views(new[firsts + gap], vertices)
        pairs += [(a, b) for a in one for b in other]
    tables = (stats.contingency.crosstab(*pair).count for pair in pairs if np.ptp(pair[0]))
    return [stats.chi2_contingency(table).pvalue for table in tables]


@pytest.mark.slow
@pytest.mark.parametrize("vertices", [2**16 + 1, 2**18, 300_007, 2**36, 65_536_000_000])
def test_ids_keep_no_trace_in_low_bits_ranges_or_neighbours(vertices, scale):
    old = np.arange(min(vertices, 300_007))
    for seed in range(scale):
        found = traces(Scrambler(Shape(vertices), seed).renamed(old), vertices)
        assert min(found) > ALPHA / len(found)
    assert min(traces((old * 40_503 + 7) % vertices, vertices)) < ALPHA / len(found)


def test_neighbours_are_as_far_apart_as_any_two_ids():
    gaps = np.abs(np.diff(scrambled(2**20)))
    assert_near((gaps < 1024).sum(), 2046, 2046)
    assert_tails(stats.poisson(1), (scrambled(2**20) == scrambled(2**20, 1)).sum())


def test_every_order_of_a_few_ids_is_equally_likely():
    seen = Counter(tuple(scrambled(4, seed)) for seed in range(4800))
    assert len(seen) == 24
    assert_tails(stats.binom(4800, 1 / 24), list(seen.values()))


@pytest.mark.slow
@pytest.mark.parametrize(
    "command",
    [
        f"generate {POWER}",
        f"generate {POWER} --directed --multi --times",
        f"generate {POWER} --both-directions --edge-weights uniform:0,1",
        f"generate {POWER} --bipartite constant:n=1000,mean=140 --both-directions",
        f"generate {POWER} --bipartite constant:n=1e5,mean=1.4 --exact",
        "generate constant:n=300,mean=6 --communities 6 --mixing 0.2 --fit --copies 3 --shuffle",
        "generate constant:n=300,mean=6 --dimension 2",
        "events constant:n=300,mean=6 --lifetime fixed:1",
        f"hypergraph {POWER} --sizes 1,2,5",
        "hypergraph list:5x9 --sizes 4 --multi",
    ],
)
def test_a_scrambled_graph_is_the_plain_one_renamed(cli, command):
    plain = cli(command, "--vertices", "plain.csv").rows
    manifest = cli(command, "--scramble", "-o", "g.txt", "--vertices", "v.csv", "--json").json
    before, table = pandas.read_csv("plain.csv"), pandas.read_csv("v.csv")
    assert (table.id == before.id).all()
    keys = [key for key in ("row", "copy") if key in table]
    joined = before.assign(row=before.get("row", before.id)).merge(table, on=keys)
    for column in set(before) - {"id", *keys}:
        assert (joined[f"{column}_x"] == joined[f"{column}_y"]).all()
    new = joined.id_y.tolist()
    keeps_order = "--directed" in command or "--both" in command
    wanted = []
    for row in plain:
        ends = len(row) if "hypergraph" in command else 2
        ids = [new[end] for end in row[:ends]]
        wanted.append((*(ids if keeps_order else sorted(ids)), *row[ends:]))
    assert cli(command, "--scramble").rows == wanted != plain
    assert manifest.get("sorted") is (None if "events" in command else False)
    assert cli("check g.txt --strict").status == 0


def test_check_finds_the_faults_of_a_scrambled_file(cli):
    cli("gnp 1e5 1e-5 --scramble -o g.txt")
    lines = read("g.txt").decode().splitlines()
    u, v = lines[7].split()
    for line, fault in [
        (f"{v} {u}", f"entry 8 ({v} {u}) has a larger id before"),
        (lines[6], "a repeat of the one before"),
        (f"{u} 100000", "an id outside"),
    ]:
        write("g.txt", "\n".join([*lines[:7], line, *lines[8:], ""]))
        assert fault in cli("check g.txt", status=1).out
    cli("hypergraph list:50x9 --sizes 3 --scramble -o h.txt")
    first, rest = read("h.txt").decode().split("\n", 1)
    write("h.txt", " ".join(first.split()[::-1]) + "\n" + rest)
    assert "form" in failed(cli, "check h.txt")


def test_check_takes_other_files_of_weights_by_the_scrambled_ids(cli):
    cli("weights powerlaw:n=5000,exponent=2.3,mean=8,max=200 -o w.txt")
    cli("generate w.txt --scramble -o g.mtx --vertices v.csv")
    write("moved.txt", read("w.txt"))
    assert cli("check g.mtx --strict --weights moved.txt").status == 0
    for weights in ("v.csv --column weight", "degrees:g.mtx --fit"):
        findings = cli(f"check g.mtx --json --weights {weights}").json["findings"]
        assert {"degrees", "pairs"} < {each["test"] for each in findings if each["passed"]}


def test_the_lines_of_a_scrambled_file_may_be_put_in_any_order(cli):
    cli("gnm 300 1000 --scramble -o g.txt")
    write("g.txt", b"".join(sorted(read("g.txt").splitlines(True))))
    assert "repeats were not tested" in cli("check g.txt").out


def test_parquet_claims_no_order(cli):
    for options, columns in (("", 1), ("--scramble", 0)):
        cli(f"gnp 100 0.1 {options} -o g.parquet")
        group = pyarrow.parquet.read_metadata("g.parquet").row_group(0)
        assert len(group.sorting_columns) == columns


@pytest.mark.parametrize("name", ["g.graph", "g.bgf", "g.e"])
def test_formats_that_need_order_point_to_shuffle(cli, name):
    assert "--shuffle" in cli("generate list:9x3 --scramble -o", name, status=2).err
