import os
import signal
import subprocess
import sys

import pytest

from support import finish, process, read, wait_for, write
from support.commands import ENDLESS, written


def catches_signals(pid):
    with open(f"/proc/{pid}/status") as status:
        return (
            int(next(line for line in status if line.startswith("SigCgt")).split()[1], 16) >> 14 & 1
        )


@pytest.mark.slow
@pytest.mark.parametrize("moment", ["starting", "compiling", "writing"])
@pytest.mark.parametrize(
    ("number", "status"), [(signal.SIGINT, 130), (signal.SIGTERM, 143), (signal.SIGKILL, -9)]
)
def test_a_signal_leaves_the_earlier_output_and_nothing_else(
    number, status, moment, tmp_path_factory
):
    write("g.txt.gz", "earlier")
    cold = (
        {"NUMBA_CACHE_DIR": str(tmp_path_factory.mktemp("cache"))} if moment == "compiling" else {}
    )
    started = process(ENDLESS, cold)
    wait_for(lambda: catches_signals(started.pid))
    if moment == "compiling":
        assert "Compiling" in started.stderr.readline()
    wait_for(lambda: moment != "writing" or written(started.pid) > 10**7)
    started.send_signal(number)
    assert "Traceback" not in finish(started, status)[1]
    assert (os.listdir(), read("g.txt.gz")) == (["g.txt.gz"], b"earlier")


@pytest.mark.slow
def test_a_signal_clears_up_where_files_must_have_names():
    code = "import os; del os.O_TMPFILE; from edgerain.cli.main import main; main()"
    started = subprocess.Popen([sys.executable, "-c", code, *ENDLESS.split()])
    wait_for(os.listdir)
    started.terminate()
    assert (started.wait(), os.listdir()) == (143, [])
