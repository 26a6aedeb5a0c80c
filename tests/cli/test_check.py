import json
import os
import random
import xml.etree.ElementTree

import igraph
import matplotlib.image
import numpy as np
import pytest

from support import ROOT, read, write

POWER = "powerlaw:n=2000,exponent=2.3,mean=8"
GRAPHS = ["txt", "csv", "tsv", "parquet", "graph", "mtx", "npy", "bgf", "txt.gz", "graph.zst"]
TABLES, HYPER = ["txt", "csv", "parquet"], ["txt", "hgr", "hif", "parquet"]


def failed(cli, command):
    verdict = cli(command, "--json", status=1).json
    return {each["test"]: each["detail"] for each in verdict["findings"] if each["passed"] is False}


def honest_graph(rng):
    n, mean = rng.choice([2, 9, 60, 400, 3000]), rng.choice([0.1, 2, 8, 30])
    weights = rng.choice(
        [
            f"powerlaw:n={n + 4},exponent={rng.choice([2.05, 2.5])},mean={mean}",
            f"constant:n={n + 4},mean={mean}",
            f"lognormal:n={n + 4},mean={mean},sigma=2",
            f"list:{n}x{mean},3x0,4x{n * mean}",
        ]
    )
    model = rng.choice(["nr", "chung-lu", "grg"])
    decay, more = rng.choice([1.2, 2, 9]), rng.choice(["", "--ticks 7", "--multi", "--directed"])
    command, endings = rng.choice(
        [
            (f"generate {weights} --model {model} --shuffle", GRAPHS),
            (f"generate {weights} --model {model} --directed", [*TABLES, "mtx", "npy"]),
            (f"generate {weights} --bipartite list:{n}x1,5 --mean-degree {mean}", GRAPHS),
            (f"generate {weights} --multi --both-directions --first-id 1", [*TABLES, "npy"]),
            (f"generate {weights} --times --until 0.3", TABLES),
            (f"generate {weights} --communities 3 --mixing 0.2", GRAPHS),
            (f"generate {weights} --communities 2 --mixing 0 --multi", TABLES),
            (
                f"generate {weights} --dimension {rng.randint(1, 3)} --decay {decay}",
                GRAPHS,
            ),
            (f"gnp {min(n, 400)} {rng.choice([0, 0.01, 0.5, 1])}", GRAPHS),
            (
                f"events {weights} --duration 3 --lifetime fixed:1 {more}",
                TABLES,
            ),
            (f"hypergraph {weights} --sizes 1:1,2:3,4:2", HYPER),
            (f"hypergraph {weights} --sizes 3 --multi", ["txt", "parquet"]),
        ]
    )
    return command, f"g.{rng.choice(endings)}"


@pytest.mark.parametrize("part", range(4))
def test_honest_graphs_pass(cli, part, scale):
    for seed in range(part, 200 * scale, 4):
        command, path = honest_graph(random.Random(seed))
        cli(command, "--seed", seed, "-o", path)
        verdict = cli("check --json", path, status=None).json
        assert all(each["passed"] for each in verdict["findings"]), (
            command,
            path,
            verdict["findings"],
        )


def test_igraphs_graphs_pass_under_their_own_law_only(cli):
    igraph.set_random_number_generator(random.Random(0))
    weights = np.floor(4 * np.random.default_rng(0).pareto(1.05, 20_000) + 1)
    np.save("w.npy", weights)
    for _ in range(3):
        igraph.Graph.Chung_Lu(weights.tolist(), loops=False, variant="nr").write_edgelist("g.txt")
        assert "edge count  ok" in cli("check g.txt --weights w.npy --model nr").out
    assert "edge count" in failed(cli, "check g.txt --weights w.npy --model chung-lu")
    np.savetxt("g.txt", np.random.default_rng(0).permutation(np.loadtxt("g.txt")), "%d")
    assert "repeats were not tested" in cli("check g.txt --weights w.npy").out


@pytest.mark.parametrize(
    ("command", "ending"),
    [
        *((f"generate {POWER}", each) for each in GRAPHS),
        *((f"hypergraph {POWER} --sizes 3", each) for each in HYPER),
    ],
)
@pytest.mark.parametrize("cut", [3, 5000])
def test_a_truncated_file_fails(cli, command, ending, cut):
    cli(command, "-o", f"g.{ending}")
    os.truncate(f"g.{ending}", os.path.getsize(f"g.{ending}") - cut)
    assert failed(cli, f"check g.{ending}").keys() & {"form", "manifest"}


@pytest.mark.parametrize(
    ("harm", "test", "detail"),
    [
        (lambda lines: [*lines[:-1], b"1998 1999\n"], "manifest", "checksum"),
        (lambda lines: [*lines[:-1], b"1998 2000\n"], "form", "outside 0 to 1,999"),
        (lambda lines: lines[:9] + lines[8:], "form", "entry 10"),
        (lambda lines: lines + lines[:1], "form", "out of order"),
        (lambda lines: [b"0 0\n", *lines], "form", "a loop"),
        (lambda lines: [*lines, b"1999 3\n"], "form", "larger id"),
        (lambda lines: [*lines[:4], b"0 x\n"], "form", "line 5"),
        (lambda lines: lines[1:], "manifest", "edges"),
    ],
)
def test_a_changed_file_fails(cli, harm, test, detail):
    cli(f"generate {POWER} -o g.txt")
    write("g.txt", b"".join(harm(read("g.txt").splitlines(keepends=True))))
    assert detail in failed(cli, "check g.txt")[test]


def test_a_one_sided_metis_edge_fails(cli):
    assert "sorted, symmetric" in cli("check", write("g.graph", "4 2\n2\n1\n4\n3\n")).out
    assert "not symmetric" in failed(cli, "check " + write("g.graph", "4 2\n2\n3\n4\n1\n"))["form"]
    assert "header says 3" in failed(cli, "check " + write("g.graph", "4 3\n2\n1\n4\n3\n"))["form"]


def test_one_percent_too_many_edges_among_a_million_fail(cli):
    cli("generate constant:n=1e5,mean=20.2 -o g.npy --no-manifest")
    cli("check g.npy --weights constant:n=1e5,mean=20.2")
    assert "edge count" in failed(cli, "check g.npy --weights constant:n=1e5,mean=20")


@pytest.mark.parametrize("manifest", [[], ["--no-manifest"]])
def test_degrees_dealt_to_the_wrong_vertices_fail(cli, manifest):
    cli(f"weights {POWER} -o w.txt")
    cli(f"weights {POWER} --shuffle -o other.txt")
    cli("generate other.txt -o g.txt", *manifest)
    assert list(failed(cli, "check g.txt --weights w.txt")) == ["degrees"]


def test_the_law_waits_for_a_moved_input(cli):
    cli("generate", write("w.txt", "3\n" * 50), "-o", "g.txt")
    os.rename("w.txt", "moved.txt")
    assert "not tested: the input for weights is no longer" in cli("check g.txt").out
    assert "degrees     ok" in cli("check g.txt --weights moved.txt").out


def test_a_bare_file_gets_form_and_statistics(cli):
    verdict = cli("check --json", write("g.txt", "# star\n0 1\n0 2\n0 4\n")).json
    assert [(each["test"], each["passed"]) for each in verdict["findings"]] == [
        ("form", True),
        ("law", None),
    ]
    assert [row["vertices"] for row in verdict["statistics"]["degree_histogram"]] == [1, 3, 1]
    assert "No such file" in cli("check missing.txt", status=2).err


@pytest.mark.parametrize(
    ("command", "panels"),
    [
        (f"generate {POWER}", 2),
        ("gnp 30 0.2 --directed", 3),
        ("gnp 3 0", 3),
        ("hypergraph list:9x2 --sizes 3", 3),
    ],
)
def test_pictures(cli, command, panels):
    cli(command, "-o", "g.txt")
    cli("check g.txt --plot p.png")
    cli("check g.txt --plot p.svg")
    height, width, _ = matplotlib.image.imread("p.png").shape
    assert round(width / height) == panels
    assert xml.etree.ElementTree.parse("p.svg").getroot().tag.endswith("svg")


@pytest.mark.parametrize("ending", [*GRAPHS, "hgr", "hif"])
def test_any_damage_is_a_verdict_and_no_crash(cli, ending, scale, monkeypatch):
    monkeypatch.setattr("edgerain.formats.storage.resources.usable_memory", lambda: 2**29)
    rng, path = random.Random(0), f"g.{ending}"
    cli("hypergraph list:9x3 --sizes 3" if ending[0] == "h" else "gnp 9 0.5", "-o", path)
    whole, statuses = read(path), set()
    for trial in range(30 * scale):
        at = rng.randrange(len(whole))
        write(path, whole[:at] + rng.choice([rng.randbytes(1), b"", b"9", b"\n"]) + whole[at + 1 :])
        if trial == 15 * scale:
            os.remove(path + ".json")
        statuses.add(cli("check -q", path, status=None).status)
    assert 1 in statuses


def test_check_imports_no_sampler():
    samplers = ["alias", "light", "heavy", "tiles", "poisson", "streams", "plan", "arrivals"]
    sources = [*(ROOT / "cli" / "check").glob("*.py"), ROOT / "core" / "checking" / "census.py"]
    assert not [(s.name, n) for s in sources for n in samplers if f".{n} " in s.read_text()]


@pytest.mark.parametrize(
    "content", ["weight,source,target\n5,0,1\n7,1,2\n", "0.0e+00 1.0e+00\n1.0e+00 2.0e+00\n"]
)
def test_other_tools_columns_and_spellings(cli, content):
    assert cli("check --json", write("g.txt", content)).json["statistics"]["vertices"] == 3


@pytest.mark.parametrize("content", ["% bip\n1 1\n1 2\n", "from,to\na,b\nb,c\n"])
def test_what_cannot_be_judged_is_not_called_faulty(cli, content):
    assert "Number the" in cli("check", write("g.txt", content), status=2).err


def test_reformatted_hif_still_passes(cli):
    cli(f"hypergraph {POWER} --sizes 3 -o h.hif")
    write("h.hif", json.dumps(json.loads(read("h.hif")), indent=1))
    assert "manifest    ok" in cli("check h.hif").out
    assert "is a manifest" in cli("check h.hif.json", status=2).err


def test_options_change_only_their_part_of_a_manifests_law(cli):
    cli(f"generate {POWER} --shuffle --until 0.5 -o g.txt")
    assert "until 0.5" in cli(f"check g.txt --weights {POWER} --model nr").out
    assert failed(cli, f"check g.txt --weights {POWER} --mean-degree 12")
