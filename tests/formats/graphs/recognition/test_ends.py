import random

import pytest

from support.files import graph_in


def contacts(vertices, count):
    rng = random.Random(0)
    return [rng.sample(range(1, vertices + 1), 2) for _ in range(count)]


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
    assert graph_in(text) == graph_in(text, column="1,2")
