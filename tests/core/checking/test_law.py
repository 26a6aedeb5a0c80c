import random

import igraph
import numpy as np
import pytest

from support.commands import GRAPHS, HYPER, SMALL_POWER, TABLES, failed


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


@pytest.mark.slow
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


@pytest.mark.slow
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


def test_one_percent_too_many_edges_among_a_million_fail(cli):
    cli("generate constant:n=1e5,mean=20.2 -o g.npy --no-manifest")
    cli("check g.npy --weights constant:n=1e5,mean=20.2")
    assert "edge count" in failed(cli, "check g.npy --weights constant:n=1e5,mean=20")


@pytest.mark.parametrize("manifest", [[], ["--no-manifest"]])
def test_degrees_dealt_to_the_wrong_vertices_fail(cli, manifest):
    cli(f"weights {SMALL_POWER} -o w.txt")
    cli(f"weights {SMALL_POWER} --shuffle -o other.txt")
    cli("generate other.txt -o g.txt", *manifest)
    assert list(failed(cli, "check g.txt --weights w.txt")) == ["degrees", "pairs"]
