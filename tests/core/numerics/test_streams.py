import pytest

from edgerain.core.numerics.streams import philox, random_words
from edgerain.core.values.arrays import word
from support import assert_near


@pytest.mark.slow
@pytest.mark.parametrize(
    ("command", "pairs"),
    [
        ("gnp 2000 0.005", 2e6),
        ("generate constant:n=2000,mean=10 --model grg", 2e6),
        ("generate constant:n=2000,mean=10 --model chung-lu --directed", 4e6),
        ("generate constant:n=2000,mean=10 --communities 5 --mixing 0.5", 2e6),
        ("hypergraph constant:n=2000,mean=10 --sizes 2", 2e6),
        ("events constant:n=2000,mean=10", 2e6),
    ],
)
def test_two_seeds_share_only_what_chance_gives(cli, command, pairs):
    one, two = ({row[:2] for row in cli(command, "--seed", seed).rows} for seed in (1, 2))
    assert_near(len(one & two), len(one) * len(two) / pairs, len(one) * len(two) / pairs)


@pytest.mark.parametrize(
    ("key", "counter", "expected"),
    [
        ((0, 0), (0, 0, 0, 0), (0x6627E8D5, 0xE169C58D, 0xBC57AC4C, 0x9B00DBD8)),
        ((2**32 - 1,) * 2, (2**32 - 1,) * 4, (0x408F276D, 0x41C83B0E, 0xA20BC7C6, 0x6D5451FD)),
        (
            (0xA4093822, 0x299F31D0),
            (0x243F6A88, 0x85A308D3, 0x13198A2E, 0x03707344),
            (0xD16CFE09, 0x94FDCCEB, 0x5001E420, 0x24126EA1),
        ),
    ],
)
def test_philox_gives_the_published_answers(key, counter, expected):
    first, second = philox(word(key[0] | key[1] << 32), *map(word, counter))
    assert (first % 2**32, first >> 32, second % 2**32, second >> 32) == expected


def test_every_part_of_a_key_makes_another_stream():
    ids = [0, 1, 2**32, 2**43]
    keys = [
        (s, p, a, b, i)
        for s in (0, 1, 2**63)
        for p in (1, 2)
        for a in ids
        for b in ids
        for i in (0, 1)
    ]
    assert len({random_words(word(s), word(p), a, b, i) for s, p, a, b, i in keys}) == len(keys)
