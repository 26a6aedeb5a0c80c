import os

import pytest

from support import read


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("gnp 10 1.5", "'1.5'"),
        ("gnp 10 -0.1", "'-0.1'"),
        ("gnp 10 nan", "'nan'"),
        ("gnp 2.5 0.1", "whole number"),
        ("gnp 2^45 0", "17,592,186,044,416"),
        ("gnp 5 1 --multi", "P below 1"),
        ("gnp 5 0.5 --threads 0", "--threads"),
        ("gnp 5 0.5 --shard 4/4", "from 0 to 3"),
        ("gnp 5 0.5 --shards 4", "go together"),
        ("gnp 5 0.5 --sed 1", "--seed"),
        ("gnp 5 0.5 --multi --format metis", "--multi"),
        ("gnp 5 0.5 --directed --format parhip", "--directed"),
        ("gnp 5 0.5 --times --format npy", "cannot hold times"),
        ("gnp 5 0.5 --format hif", "for hypergraphs"),
        ("gnp 5 0.5 --plain-encoding", "for Parquet"),
        ("gnp 5 0.5 --until 1.5", "--until"),
        ("gnp 1e9 0.5", "would take about"),
        ("generate missing.txt", "missing.txt"),
        ("generate list:", "empty"),
        ("generate list:1,-2", "item 2.*'-2'"),
        ("generate list:1,inf", "item 2.*'inf'"),
        ("generate list:1,1,0 --edges 3", "at most 1 edge"),
        ("generate list:5,1,1 --fit", "cannot succeed"),
        ("generate powerlaw:n=10,exponnet=3,mean=2", "Did you mean exponent="),
        ("generate powerlow:n=10", "Did you mean powerlaw:"),
        ("generate powerlaw:n=10,exponent=2,mean=2", "max="),
        ("generate constant:n=2^40,mean=0 --shuffle", "memory"),
        ("generate constant:n=2^40,mean=0 --dimension 2", "memory"),
        ("generate list:1,1 --model grg --multi", "--multi"),
        ("generate list:1,1 --model grg --times", "--times"),
        ("generate list:1,1 --column 2", "--column"),
        ("generate list:1,1 --communities 2", "--mixing"),
        ("generate list:1,1 --communities 3 --mixing 0", "more than the 2"),
        ("generate list:1,1 --communities 2 --mixing 1.1", "--mixing"),
        ("generate list:1,1 --communities 2 --mixing 0 --directed", "--communities.*--directed"),
        (
            "generate list:1,1 --communities 2 --mixing 0 --dimension 1",
            "--communities.*--dimension",
        ),
        ("generate list:1,1 --dimension 2 --multi", "--dimension.*--multi"),
        ("generate list:1,1 --dimension 2 --decay 1", "above 1"),
        ("generate list:1,1 --dimension 4", "from 1 to 3"),
        ("events list:1,1 --duration -1", "--duration.*'-1'"),
        ("events list:1,1 --lifetime 0.1", "fixed:0.1"),
        ("events list:1,1 --format metis", "cannot hold times"),
        ("hypergraph list:1,1", "--sizes"),
        ("hypergraph list:1,1 --sizes 0", "a size"),
        ("hypergraph list:1,1,0 --sizes 3", "the 2 vertices"),
        ("hypergraph list:1,1 --sizes 2 --format csv", "cannot hold a hypergraph"),
    ],
)
def test_bad_arguments_write_nothing(cli, command, message):
    with pytest.raises(ValueError, match=message):
        raise ValueError(cli(command, "-o", "g.txt", status=2).err)
    assert os.listdir() == []


def test_a_random_seed_is_reported_and_works_again(cli):
    drawn = cli("gnp 50 0.2 --seed random -o g.txt --json")
    assert f"seed {drawn.json['seed']}" in drawn.err
    assert cli("gnp 50 0.2 --seed", drawn.json["seed"]).out.encode() == read("g.txt")
