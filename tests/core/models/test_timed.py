"""`times`, `until` and `exact` with each kind of communities."""

from collections import Counter
from itertools import permutations

import numpy as np
import pandas
import pytest
from scipy import stats

import edgerain
from edgerain.core.engine import stopping
from support import (
    CHANCES,
    assert_independent_edges,
    assert_poisson_edges,
    assert_tails,
    read,
    upper,
    without_loops,
    write,
)
from support.commands import failed
from support.laws import AFFINITY, community_rates, split_rates

pytestmark = pytest.mark.filterwarnings("ignore::edgerain.ShortfallWarning")

LABELS = np.array([0, 1, 0, 2, 2, 1, 0, 1, 0, 2, 2, 1])
HUBS = np.array([4, 1, 30, 0, 7, 2, 3, 0.5, 25, 2, 1, 9])
DEGREES = np.array([2, 1, 3, 0, 2, 2, 3, 1.5, 2.5, 2, 1, 3])
KINDS = {
    "mixing": {"weights": HUBS, "mixing": 0.3},
    "no mixing": {"weights": HUBS, "mixing": 0.0},
    "affinity": {"weights": HUBS, "affinity": AFFINITY},
    "copies": {"weights": HUBS, "mixing": 0.3, "copies": 2},
    "fit": {"weights": DEGREES, "mixing": 0.5, "fit": True},
    "fit of copies": {"weights": DEGREES, "mixing": 0.5, "fit": True, "copies": 2},
}
CASES = [(kind, multi) for kind in KINDS for multi in (False, True)[: 1 + ("fit" not in kind)]]
cases = pytest.mark.parametrize(("kind", "multi"), CASES)

POWER = "powerlaw:n=2e4,exponent=2.3,min=8,max=400"
COMMANDS = [
    f"generate {POWER} --communities 9 --mixing 0.2",
    f"generate {POWER} --communities 3 --affinity a.npy",
    f"generate {POWER} --communities 9 --mixing 0.2 --copies 2",
    f"generate {POWER} --communities powerlaw:exponent=1,min=20,max=900 --mixing 0.3 --fit",
]
commands = pytest.mark.parametrize("command", COMMANDS)


@pytest.fixture(autouse=True)
def _with_an_affinity(_in_an_empty_folder):
    np.save("a.npy", AFFINITY)


def model_of(kind, **options):
    return edgerain.Model(**KINDS[kind], communities=LABELS, threads=1, **options)


def rates_of(kind):
    """The rate of each ordered pair by the formulas. A fit is held to its targets here."""
    given, copies = KINDS[kind], KINDS[kind].get("copies", 1)
    weights = np.repeat(given["weights"], copies)
    if "fit" not in given:
        labels = np.add.outer(LABELS * copies, np.arange(copies)).ravel()
        return community_rates(weights, labels, given.get("mixing"), given.get("affinity"))
    table = model_of(kind).sample().vertex_table()
    inner, outer = (table[name][::copies] for name in ("inner_weight", "outer_weight"))
    rates, _ = split_rates(inner, outer, LABELS, copies)
    assert without_loops(CHANCES["nr"](rates)).sum(axis=1) == pytest.approx(weights, abs=1e-5)
    return rates


def counts_of(graphs, end=np.inf):
    """By graph, the edges of each ordered pair that came before `end`."""
    size, rows = graphs[0].vertices, []
    for graph in graphs:
        cells = graph.src * size + graph.dst
        rows.append(np.bincount(cells[graph.time < end] if end < 1 else cells, None, size**2))
    return np.array(rows)


def hold_to_rates(counts, rates, multi):
    if multi:
        assert_poisson_edges(counts, upper(rates))
    else:
        assert_independent_edges(counts, without_loops(CHANCES["nr"](upper(rates))))


@pytest.mark.slow
@cases
def test_each_pair_of_a_snapshot_and_its_times_follow_the_law(kind, multi, scale):
    model, rates = model_of(kind, multi=multi, times=True, until=0.6), rates_of(kind)
    graphs = [model.sample(seed) for seed in range(1500 * scale)]
    hold_to_rates(counts_of(graphs), 0.6 * rates, multi)
    for time in (0.02, 0.25):
        hold_to_rates(counts_of(graphs, time), time * rates, multi)
    with pytest.raises(AssertionError):
        hold_to_rates(counts_of(graphs, 0.25), 0.28 * rates, multi)


@cases
@pytest.mark.parametrize("until", [0.0, 0.3])
def test_a_snapshot_expects_the_sums_over_its_pairs(kind, multi, until):
    model, rates = model_of(kind, multi=multi, until=until), until * rates_of(kind)
    chances, ids = CHANCES["nr"](rates - np.diag(np.diag(rates)) / 2), np.arange(len(rates))
    chances = chances if multi else without_loops(chances)
    means = rates if multi else chances
    assert model.probability(ids[:, None], ids) == pytest.approx(chances)
    assert model.expected_degrees() == pytest.approx(means.sum(axis=1), rel=1e-5)
    assert model.expected_edges == pytest.approx(means.sum() / 2, rel=1e-5)


@pytest.mark.slow
@cases
def test_all_views_of_a_seed_agree(kind, multi):
    def rows(seed, **options):
        table = model_of(kind, multi=multi, **options).sample(seed)
        return list(zip(*table.to_arrow().to_pydict().values(), strict=True))

    for seed in range(4):
        timed = rows(seed, times=True)
        assert rows(seed) == rows(seed, until=1) == [row[:2] for row in timed]
        for until in (0.0, 0.1, 0.5):
            assert rows(seed, until=until) == [row[:2] for row in timed if row[2] < until]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("options", "multi"),
    [
        ({"weights": [9, 1, 3, 2], "mixing": 0.3}, False),
        ({"weights": [9, 1, 3, 2], "mixing": 0.3}, True),
        ({"weights": [9, 1, 3, 2], "affinity": [[3, 1], [1, 0]]}, False),
        ({"weights": [9, 1, 3, 2], "affinity": [[3, 1], [1, 0]]}, True),
        ({"weights": [4, 1], "communities": [0, 0], "mixing": 0.5, "copies": 2}, False),
        ({"weights": [4, 1], "communities": [0, 0], "mixing": 0.5, "copies": 2}, True),
        (
            {"weights": [1, 1], "communities": [0, 0], "mixing": 0.3, "copies": 2, "fit": True},
            False,
        ),
    ],
)
def test_exact_pairs_are_drawn_one_after_another_by_their_rates(options, multi, scale):
    options = {"communities": [0, 1, 0, 1], "edges": 2, "threads": 1, **options}
    model = edgerain.Model(**options, multi=multi, exact=True)
    table = model.sample().vertex_table()
    if "fit" in options:  # one partner inside has the chance 0.7, and two outside 0.15 each
        is_inside = table["community"][:, None] == table["community"]
        rates = -np.log1p(-np.where(is_inside, 0.7, 0.15))
    else:
        affinity = np.array(options["affinity"]) if "affinity" in options else None
        weights = np.repeat(options["weights"], options.get("copies", 1))
        rates = community_rates(weights, table["community"], options.get("mixing"), affinity)
    rates, chances = upper(rates) if multi else without_loops(upper(rates)), Counter()
    pairs = [tuple(pair) for pair in np.argwhere(rates).tolist()]
    for one, other in [*permutations(pairs, 2), *([(p, p) for p in pairs] * multi)]:
        left = rates.sum() - (0 if multi else rates[one])
        chances[tuple(sorted([one, other]))] += rates[one] / rates.sum() * rates[other] / left
    graphs = map(model.sample, range(trials := 3000 * scale))
    seen = Counter(tuple(zip(g.src.tolist(), g.dst.tolist(), strict=True)) for g in graphs)
    assert seen.keys() <= chances.keys()
    assert_tails(stats.binom(trials, list(chances.values())), [seen[key] for key in chances])


@pytest.mark.slow
@pytest.mark.parametrize(
    "options", [{"mixing": 0.3}, {"affinity": AFFINITY}, {"mixing": 0.3, "copies": 2}]
)
def test_exact_graphs_match_a_race_of_exponential_clocks(options, scale):
    """With so many pairs, the sampler draws only some of them before it looks for the stop."""
    copies, edges, trials = options.get("copies", 1), 400, 600 * scale
    weights, labels = np.linspace(1, 9, 60 // copies) ** 2, np.arange(60 // copies) % 3
    model = edgerain.Model(weights, communities=labels, edges=edges, exact=True, **options)
    every_label = np.add.outer(labels * copies, np.arange(copies)).ravel()
    rates = community_rates(
        np.repeat(weights, copies), every_label, options.get("mixing"), options.get("affinity")
    )
    live = np.flatnonzero(np.triu(rates, 1))
    assert len(live) > edges + 13 * np.sqrt(edges) + 100
    clocks = np.random.default_rng(0).exponential(1 / rates.ravel()[live], (trials, len(live)))
    raced = (clocks <= np.sort(clocks)[:, [edges - 1]]).sum(axis=0)
    drawn = counts_of([model.sample(seed) for seed in range(trials)])
    assert (drawn.sum(axis=1) == edges).all()
    assert drawn[:, live].sum() == drawn.sum()
    drawn = drawn[:, live].sum(axis=0)
    some = drawn + raced > 0  # Fisher's exact test, for each pair
    assert_tails(stats.hypergeom(2 * trials, (drawn + raced)[some], trials), drawn[some])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("options", "most"),
    [
        ("lognormal:n=90,mean=3,sigma=2 --communities 3 --mixing 0.01", 4005),
        ("lognormal:n=90,mean=3,sigma=2 --communities 3 --mixing 0", 1305),
        ("constant:n=90,mean=3 --communities 3 --affinity a.npy", 3105),
        ("list:9,0,1e-30,2,2,1e30 --communities 2 --mixing 0.5", 10),
        ("lognormal:n=30,mean=3,sigma=2 --communities 2 --mixing 0.1 --copies 3", 4005),
        ("lognormal:n=30,mean=3,sigma=2 --communities 1 --mixing 0 --copies 3", 1305),
        ("constant:n=90,mean=3 --communities 3 --mixing 0.2 --fit", 4005),
    ],
)
def test_the_count_is_exact_from_the_empty_graph_to_the_complete_one(cli, options, most):
    for edges in {e for k in (0, 1, 100, 1000, most // 2) for e in (k, most - k) if 0 <= e <= most}:
        cli(f"generate {options} --exact --edges {edges} -o g.txt")
        assert len(set(read("g.txt").splitlines())) == edges
        assert cli("check g.txt --strict").status == 0
    assert cli(f"generate {options} --exact --edges {most + 1}", status=2).out == ""


@pytest.mark.parametrize("kind", KINDS)
def test_the_rates_are_summed_and_bounded_as_the_search_for_a_stop_needs(kind, monkeypatch):
    asked = []
    monkeypatch.setattr(
        "edgerain.core.models.timed.pace_for",
        lambda rates, *more: asked.append(rates) or stopping.pace_for(rates, *more),
    )
    model_of(kind, exact=True)
    rates = rates_of(kind)
    pairs = rates[np.triu(rates, 1) > 0]
    assert asked[0].possible_edges == len(pairs)
    assert asked[0].arrivals == pytest.approx(rates.sum() / 2)
    assert asked[0].factor_to_reach(7.0) * pairs.min() >= 7 * (1 - 1e-9)


@pytest.mark.slow
@commands
@pytest.mark.parametrize(
    ("options", "name"),
    [
        ("--times --until 0.8 --scramble --edge-weights uniform:0,1", "g.csv"),
        ("--until 0.5 --edge-weights count", "g.graph"),
        ("--exact --edges 3e5", "g.graph"),
        ("--exact --edge-weights count --scramble", "g.txt"),
    ],
)
def test_threads_shards_and_replays_give_the_same_bytes(cli, command, options, name):
    command = f"{command} {options}"
    whole = cli(command, "--threads", 1, "-o", f"whole-{name}", "--json").json
    assert cli(f"check whole-{name} --strict").status == 0
    assert "--exact" not in options or whole["edges"] == whole["expected_edges"]
    listed = cli(command, "--threads", 3, "--format", "null", "--json").json
    for key in ("checksum", "crossing_edges"):
        assert listed[key] == whole[key]
    cli(command, "--shard", "0/3", "-o", name)
    cli(f"replay whole-{name}.json --shard 1-2/3 --threads 3 -o", name)
    assert cli("merge --json", name).json["crossing_edges"] == whole["crossing_edges"]
    assert read(name) == read(f"whole-{name}")


@pytest.mark.slow
@commands
def test_both_ends_of_an_edge_have_one_time(cli, command):
    cli(f"{command} --times --both-directions -o g.parquet")
    rows = pandas.read_parquet("g.parquet").to_numpy()
    back = rows[np.lexsort((rows[:, 0], rows[:, 1]))]
    assert (rows == back[:, [1, 0, 2]]).all()


@commands
@pytest.mark.parametrize("options", ["--exact", "--times --until 0.5"])
def test_each_of_many_seeds_is_the_graph_of_that_seed(cli, command, options):
    command = f"{command} {options}".replace("2e4", "2e3").replace("max=400", "max=90")
    cli(command, "--seeds", "3-4", "-o", "g{seed}.txt")
    for seed in (3, 4):
        assert read(f"g{seed}.txt").decode() == cli(command, "--seed", seed).out


@pytest.mark.slow
@commands
def test_check_fails_wrong_times_and_a_wrong_end(cli, command):
    cli(f"{command} --times --until 0.9 -o g.txt")
    assert "times " in cli("check g.txt --strict").out
    assert "edge count" in failed(cli, f"check g.txt --weights {POWER} --until 0.95")
    np.savetxt("g.txt", np.loadtxt("g.txt") ** [1, 1, 1.1], "%d %d %.15f")
    assert list(failed(cli, "check g.txt")) == ["manifest", "times"]


@commands
def test_check_misses_no_edge_of_an_exact_count(cli, command):
    cli(f"{command} --exact -o g.txt")
    write("g.txt", read("g.txt").split(b"\n", 1)[1])
    assert list(failed(cli, "check g.txt")) == ["manifest", "edge count"]


@pytest.mark.parametrize(
    "options", ["--mixing 0.3", "--mixing 0.3 --multi", "--affinity a.npy", "--mixing 0 --copies 2"]
)
def test_a_dry_run_forecasts_the_snapshot_that_edges_asks_for(cli, options):
    np.save("w.npy", HUBS)
    write("l.txt", "\n".join(map(str, LABELS)))
    command = f"generate w.npy --communities l.txt {options} --edges 9 --until 0.25"
    cli(command, "--format", "null", "--vertices", "v.csv")
    table, manifest = pandas.read_csv("v.csv"), cli(command, "--dry-run", "--json").json
    labels = pandas.factorize(table.community)[0]
    mixing = float(options.split()[1]) if "mixing" in options else None
    affinity = AFFINITY if mixing is None else None
    rates = upper(0.25 * community_rates(table.weight.values, labels, mixing, affinity))
    live = rates if "multi" in options else without_loops(rates)
    means = live if "multi" in options else CHANCES["nr"](live)
    variance = means.sum() if "multi" in options else (means * (1 - means)).sum()
    assert manifest["expected_edges"] == pytest.approx(9) == means.sum()
    crossing = means[labels[:, None] != labels].sum()
    assert manifest["expected_crossing_edges"] == pytest.approx(crossing, abs=1e-5)
    forecast, hazards = manifest["forecast"], live.sum(0) + live.sum(1) - np.diag(live)
    assert forecast["edge_deviation"] == pytest.approx(np.sqrt(variance), rel=1e-5)
    assert forecast["arrivals"] == pytest.approx(rates.sum())
    assert forecast["lost_to_loops"] == pytest.approx(rates.sum() - live.sum())
    assert forecast["isolated_vertices"] == pytest.approx(np.exp(-hazards).sum(), rel=1e-3)
    assert forecast["hub"]["weight"] == pytest.approx(0.25 * table.weight.max())
    exact = cli(command.replace("--until 0.25", "--exact --dry-run --json")).json
    assert (exact["expected_edges"], exact["forecast"]["edge_deviation"]) == (9, 0)
    assert exact["expected_crossing_edges"] == pytest.approx(crossing, abs=1e-5)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--exact --times", "takes no --times"),
        ("--exact --edges 2.5", "whole number"),
        ("--until 0 --edges 9", "nothing has arrived"),
        ("--fit --until 0.5 --edges 9", "the fit sets the degrees of the whole graph"),
        ("--fit --model grg --times", "grg has no times"),
        ("--fit --model grg --exact", "grg has no order of arrival"),
    ],
)
def test_what_the_plain_graph_refuses_is_refused_with_communities(cli, options, message):
    for communities in ("", "--communities 3 --mixing 0.2"):
        assert message in cli(f"generate list:30x3 {communities} {options}", status=2).err
