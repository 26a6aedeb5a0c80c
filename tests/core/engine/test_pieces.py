import pytest

from edgerain.core.engine import pieces, thread_budget
from edgerain.core.values.arrays import Scratch
from edgerain.inputs.loading import load_model
from edgerain.jobs.job import Job
from support import contents
from support.engine import graph

HUBS = "list:3x4e5,5e5x1,2e4x9"
POWER = "powerlaw:n=4e4,exponent=2.2,mean=14"


@pytest.mark.slow
@pytest.mark.parametrize(
    "command",
    [
        f"generate {HUBS} -o g.graph",
        f"generate {HUBS} -o g.bgf",
        f"generate {HUBS} -o g.e",
        f"generate {HUBS} --multi -o g.txt.zst",
        f"generate {POWER} -o g.parquet",
        f"generate {POWER} -o g.graph.gz",
        f"generate {POWER} --shuffle --model grg -o g.mtx",
        f"generate {POWER} --directed --multi --times -o g.csv",
        f"generate {POWER} --bipartite constant:n=3,mean=1 --edges 1e5 --both-directions -o g.npy",
        f"generate {POWER} --multi --scramble --edge-weights uniform:0,1 -o g.txt",
        f"generate {POWER} --edges 2e5 --exact -o g.txt",
        f"generate {POWER} --edge-weights count -o g.wel",
        "generate constant:n=200,mean=9 --communities 9 --mixing 0.2 --fit --copies 400 -o g.txt",
        "gnp 1e7 4e-9 -o g.graph",
        "gnp 2^36 1e-16 -o g.txt",
        "gnp 2^44 2e-21 -o g.txt",
        "gnp 9 0 -o g.graph",
    ],
)
def test_pieces_change_no_byte(cli, monkeypatch, command):
    cli(command)
    whole = contents()
    for module in (pieces, thread_budget):
        monkeypatch.setattr(module, "LONG_ENTRIES", 0)
        monkeypatch.setattr(module, "PIECE_ENTRIES", 3000)
    cli(command, "--threads", 3)
    assert contents() == whole


@pytest.mark.slow
@pytest.mark.parametrize("stripe", [0, 7184, 77327], ids=["hub", "few rows", "many rows"])
def test_a_long_stripe_takes_about_a_word_an_entry(stripe):
    model, _ = load_model(Job.of({"weights": "powerlaw:n=2^36,exponent=2.4,mean=32"}))
    sampler, scratch = model.sampler(False, 1).in_pieces(), Scratch()
    sizes = [len(batch) for batch in sampler.batches(stripe, scratch)]
    assert sum(sizes) > 5e6 > 10 * max(sizes)
    held = sum(buffer.nbytes for buffer in scratch._buffers.values())
    assert held < 16 * model.batch_entries()


@pytest.mark.slow
def test_the_arrivals_between_two_hubs_take_no_room():
    """The two hubs have 2e5 arrivals between them, and the stripe has 3,000 edges."""
    sampler, scratch = graph([2e6] * 2 + [1.0] * 16 * 10**6, stripe=3000), Scratch()
    (batch,) = sampler.batches(0, scratch)
    assert (batch.src[0], batch.dst[0]) == (0, 1)
    assert len(scratch.all_of("src", 0)) < 20_000
