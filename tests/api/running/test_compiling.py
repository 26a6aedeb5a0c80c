import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from support import finish, process
from support.calls import CALLS, write_inputs

# As one who can write nowhere, though root may. It says what it had to compile.
READER = """
import importlib, os, pkgutil, sys, edgerain
from edgerain.cli.main import run
from edgerain.core.numerics import jit

sys.prefix, os.access = os.path.abspath("prefix"), lambda *_: False
for command in sys.argv[1:]:
    assert not run([*command.split(), "-q", "-o", "g.txt"])
    assert not run(["check", "g.txt", "-q"])
for module in pkgutil.walk_packages(edgerain.__path__, "edgerain."):
    module.name.endswith("__main__") or importlib.import_module(module.name)
entries = {name.rsplit(".", 2)[0] for _, _, names in os.walk("prefix") for name in names}
print(jit.kernels_saved().keys() - entries, [k for k in jit._kernels if k.stats.cache_misses])
"""


@pytest.mark.slow
def test_after_compile_a_reader_of_the_installation_compiles_nothing(tmp_path):
    cache = {"NUMBA_CACHE_DIR": "prefix/share"}
    tmp_path.chmod(0o700)
    out, err = finish(process("compile", cache, umask=0o077))
    assert (out, os.listdir()) == ("", ["prefix"])
    assert re.findall("warning: (.*)\\. ", err) == [f"others cannot enter {tmp_path}"]
    assert all(path.stat().st_mode & 0o004 for path in Path("prefix").rglob("*"))
    write_inputs()
    nowhere = dict.fromkeys(("NUMBA_CACHE_DIR", "XDG_CACHE_HOME", "HOME", "TMPDIR"), "/dev/null")
    said = subprocess.check_output(
        [sys.executable, "-c", READER, *CALLS], env={**os.environ, **nowhere}, text=True
    )
    assert said == "set() []\n"


def test_a_folder_that_cannot_be_written_is_refused():
    started = process("compile", {"NUMBA_CACHE_DIR": "/dev/null/kernels"})
    assert "Set NUMBA_CACHE_DIR" in finish(started, 2)[1]
