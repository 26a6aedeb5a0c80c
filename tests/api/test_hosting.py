import inspect
import os
import signal
import subprocess
import sys

import numpy as np
import pytest

import edgerain
from support import ROOT, finish


def python(script, **env):
    return subprocess.Popen(
        [sys.executable, "-W", "error", "-c", script],
        env={**os.environ, **env},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    )


@pytest.mark.slow
def test_nothing_heavy_is_imported_before_it_is_needed():
    script = """
import sys, edgerain
from edgerain.cli.main import run
run(["--help"]), dir(edgerain), edgerain.InputError
assert not {"numba", "numpy"} & sys.modules.keys()
edgerain.gnp(9, 0.5).degrees()
assert not {"networkx", "igraph", "pyarrow", "pandas", "scipy.sparse"} & sys.modules.keys()
"""
    finish(python(script))


@pytest.mark.slow
def test_a_cold_start_prints_nothing_and_changes_nothing(tmp_path):
    """Numba shares compiled helpers by their code alone, whatever options they were made with."""
    script = """
import gc, logging, os, signal, sys, threading, warnings, numba, numpy
from numba.core.registry import cpu_target

numba.njit(fastmath=True)(lambda a: a.sum())(numpy.ones(3))

def state():
    return (
        [signal.getsignal(each) for each in signal.valid_signals()], signal.set_wakeup_fd(-1),
        gc.get_threshold(), gc.isenabled(), dict(os.environ), os.getcwd(), numpy.geterr(),
        {k: v for k, v in vars(numba.config).items() if k.isupper()}, list(warnings.filters),
        logging.root.handlers[:], sys.getswitchinterval(), threading.active_count(),
        list(cpu_target.target_context.cached_internal_func), numpy.random.get_state()[1].tolist(),
    )

before = state()
import edgerain
edgerain.generate(edgerain.powerlaw(1e5, exponent=3, mean=8), threads=2)
assert state() == before, [pair for pair in zip(before, state()) if pair[0] != pair[1]]

@numba.njit
def own(n):
    return max(numpy.arange(n)[1:].copy().sum(), len([k for k in range(n)]))

assert own(5) == 10
"""
    assert finish(python(script, NUMBA_CACHE_DIR=str(tmp_path))) == ("", "")


def test_the_hosts_numpy_settings_stay_outside():
    with np.errstate(all="raise"):
        model = edgerain.Model([1e-200, 1e-200, 1, 1] * 9, shuffle=True)
        for _ in model.batches(1):
            assert set(np.geterr().values()) == {"raise"}
        assert model.probability(0, range(36), seed=1).shape == (36,)


def test_a_shortfall_warns_once_at_the_callers_line():
    with pytest.warns(edgerain.ShortfallWarning, match="Give `fit=True`") as caught:
        list(map(edgerain.Model([90, 1, 1], shuffle=True).sample, range(3)))
    assert [each.filename for each in caught] == [__file__]


def test_an_uncompiled_host_is_told_why():
    script = "import edgerain\ntry: edgerain.gnp(5, 1)\nexcept edgerain.InputError as e: print(e)"
    assert "Unset NUMBA_DISABLE_JIT" in finish(python(script, NUMBA_DISABLE_JIT="1"))[0]


@pytest.mark.slow
def test_ctrl_c_stops_the_threads_and_leaves_the_model_whole():
    """It comes once they run. Within Thread.start, Python itself may lose it or miscount."""
    script = """
import signal, threading, edgerain
signal.signal(signal.SIGINT, signal.default_int_handler)
model = edgerain.Model.gnp(1e9, 1e-7, threads=2)
first = next(model.batches()).dst.sum()
try:
    for number, _ in enumerate(model.batches()):
        number or print(flush=True)
except KeyboardInterrupt:
    pass
print(threading.active_count(), first == next(model.batches()).dst.sum())
"""
    started = python(script)
    started.stdout.readline()
    started.send_signal(signal.SIGINT)
    assert finish(started) == ("1 True\n", "")


@pytest.mark.slow
def test_python_ends_though_a_stream_is_left_open():
    script = """
import edgerain
left = edgerain.Model("constant:n=2000,mean=1e6", multi=True, threads=2).batches()
print(len(next(left)) > 0)
"""
    assert finish(python(script)) == ("True\n", "")


def test_the_public_names_are_listed_documented_and_typed():
    stable = (ROOT / "docs" / "commands.md").read_text().split("## What stays stable")[1]
    manual = (ROOT / "docs" / "python.md").read_text()
    for name in edgerain.__all__:
        assert f"`{name}`" in stable
        own = getattr(edgerain, name)
        members = vars(own).items() if inspect.isclass(own) else [(name, own)]
        for key, member in members:
            if callable(member) and not key.startswith("_"):
                signature = inspect.signature(member)
                assert key in manual
                # The values of a manifest or a verdict are JSON, whose type goes by the key.
                assert "Any" not in str(signature).removesuffix("dict[str, typing.Any]")
                assert signature.return_annotation is not signature.empty
