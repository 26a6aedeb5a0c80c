"""A later Numba is simulated by taking private names away from this one, in a new process."""

import subprocess
import sys
from pathlib import Path

import pytest

from edgerain.core.numerics.numba_internals import MISSING_NAMES
from support import write

# Numba's own modules import these names too, so they are loaded before any is taken away.
PRELUDE = """
import sys, numba, numba.extending
from numba.core import base, caching, codegen, compiler, dispatcher, registry, serialize
registry.cpu_target.target_context.refresh()
"""
ONE_KERNEL = """
from edgerain.core.numerics.jit import kernel
from edgerain.core.numerics.intrinsics import leading_zeros
from edgerain.hosting import engine
for _ in range(2):
    with engine():
        print(kernel(lambda number: leading_zeros(number))(1))
"""
COMMAND = "from edgerain.cli.main import run; sys.exit(run(sys.argv[1:]))"
# Numba needs its own `Compiler`, so that name is hidden only from those who import it later.
NO_COMPILER = """
sys.modules[compiler.__name__] = stand_in = type(compiler)(compiler.__name__)
vars(stand_in).update(vars(compiler))
del stand_in.Compiler
"""


def run_without(removal, script, *arguments):
    write("script.py", f"{PRELUDE}{removal}\n{script}")
    command = [sys.executable, "-W", "always::RuntimeWarning", "script.py", *arguments]
    return subprocess.run(command, capture_output=True, text=True)


@pytest.fixture(autouse=True)
def _with_an_empty_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))


def test_the_installed_numba_has_every_name():
    assert MISSING_NAMES == []


@pytest.mark.slow
@pytest.mark.parametrize(
    "removal",
    [
        NO_COMPILER,
        "del caching.NullCache",
        "sys.modules['numba.core.caching'] = None",
        "del compiler.CompileResult._rebuild",
        "del compiler.CompileResult._reduce",
        "del codegen.CPUCodegen.magic_tuple",
        "del serialize.dumps",
    ],
)
def test_python_is_warned_once_and_nothing_is_cached(removal):
    ran = run_without(removal, ONE_KERNEL)
    assert ran.stdout == "63\n63\n", ran.stderr
    assert ran.stderr.count("every run starts by compiling") == 1
    assert not list(Path().rglob("*.nbc"))


@pytest.mark.slow
def test_names_that_only_annotate_types_are_not_needed():
    ran = run_without("del base.BaseContext, codegen.Codegen", ONE_KERNEL)
    assert (ran.stdout, ran.stderr) == ("63\n63\n", "")
    assert list(Path().rglob("*.nbc"))


@pytest.mark.slow
def test_the_command_draws_the_same_graph_and_says_why_it_is_slow(cli):
    words = "generate powerlaw:n=2000,exponent=2.3,mean=8 --seed 3"
    ran = run_without(NO_COMPILER, COMMAND, *words.split())
    assert ran.stdout == cli(words).out != "", ran.stderr
    assert ran.stderr.count("lacks numba.core.compiler.Compiler") == 1
    assert "once for each model" not in ran.stderr
    assert "Warning" not in ran.stderr


@pytest.mark.slow
def test_compile_says_that_it_could_keep_nothing():
    ran = run_without("del caching.NullCache", COMMAND, "compile")
    assert ran.returncode == 2
    assert ran.stderr.count("pip install 'numba==") == 1
