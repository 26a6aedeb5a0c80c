import random

import pytest

from support.files import graph_in


def contacts(vertices, count):
    rng = random.Random(0)
    return [rng.sample(range(1, vertices + 1), 2) for _ in range(count)]


@pytest.mark.slow
@pytest.mark.parametrize(
    "form",
    [
        lambda k, u, v: f"{1000 + 20 * (k // 3)} {u} {v}",
        lambda k, u, v: f"{k // 9} {u} {v}",
        lambda k, u, v: f"{k},{u},{v},0.5",
        lambda k, u, v: f"{k * 7919 % 1000 + 99}\t{u}\t{v}",
        lambda k, u, v: f"{k / 7:.3f} {u} {v}",
        lambda k, u, v: f"2024-03-01 09:{k % 60:02}:00 {u} {v}",
        lambda k, u, v: f",{u},{v}",
        lambda k, u, v: f"{u} {['likes', 'knows'][k % 2]} {v}",
        lambda k, u, v: f"{u} {v} {k % 40 + 1}",
        lambda k, u, v: f"{u}::{v}::5::{k}",
        lambda k, u, v: f"({u}, {v})",
    ],
)
def test_the_ends_are_the_columns_that_share_their_names(form):
    pairs = contacts(40, 900)
    text = "".join(form(k, *pair) + "\n" for k, pair in enumerate(pairs))
    assert graph_in(text) == graph_in("".join(f"{u} {v}\n" for u, v in pairs))


def test_times_lead_a_graph_too_sparse_to_repeat_a_name():
    pairs = contacts(10**7, 300)
    text = "".join(f"{1700000000 + k} {u} {v}\n" for k, (u, v) in enumerate(pairs))
    assert graph_in(text) == graph_in("".join(f"{u} {v}\n" for u, v in pairs))


def test_ratings_that_look_like_ids_are_no_ends():
    rng = random.Random(0)
    rows = [(100 + k // 3, rng.randint(1, 5), rng.randint(1, 5)) for k in range(300)]
    text = "".join(f"{user} {item} {stars}\n" for user, item, stars in rows)
    degrees, warning = graph_in(text)
    assert (degrees, "") == graph_in(text, column="1,2")
    assert "only 5 different values" in warning


@pytest.mark.slow
def test_weights_are_no_ends_although_the_first_sorted_ids_are_as_small():
    rng = random.Random(1)
    pairs = sorted({(rng.randrange(10**5), rng.randrange(10**5)) for _ in range(200_000)})
    text = "".join(f"{u} {v} {rng.randint(1, 5000)}\n" for u, v in pairs)
    assert graph_in(text) == graph_in(text, column="1,2")


def test_numbered_roads_that_start_where_their_number_says():
    pairs = [(k, k + 1) for k in range(50)] + contacts(50, 9)
    text = "".join(f"{k} {u} {v} 0.5\n" for k, (u, v) in enumerate(pairs))
    assert graph_in(text) == graph_in(text, column="2,3")


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("0 0 1 0.5\n1 0 3 0.2\n2 1 2 0.7\n3 2 3 0.1\n4 3 4 0.3\n", "--column 2,3"),
        ("ACTIONID\tUSERID\tITEMID\n0\t7\t1\n1\t7\t3\n2\t9\t3\n", "--column 2,3"),
        ("2B,410,AER,1,KZN,2\n2B,410,ASF,3,KZN,2\n2B,410,KZN,2,AER,1\n", "--column 3,5"),
        ("250.01,p1,3\n401.9,p2,4\n250.01,p3,5\n272.4,p1,5\n", "--column 2,3"),
        ("id,friend1,friend2,friend3\n1,2,3,4\n2,1,3,5\n3,1,4,5\n", "adjlist --header"),
    ],
)
def test_where_other_columns_could_be_the_ends_a_warning_names_them(text, advice):
    assert advice in graph_in(text)[1]
    assert "read as the ends" not in graph_in(text, column="1,2")[1]
