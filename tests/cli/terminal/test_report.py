import os
import pty

import pytest

from edgerain.cli.terminal.report import Reporter
from support import process
from support.commands import ENDLESS


def test_a_batch_log_gets_a_line_now_and_then(capsys):
    now = [0.0]
    with Reporter(False, lambda: now[0]).stage("drawing", 1e6) as advance:
        for now[0] in range(1, 26):
            advance(1e4)
    assert capsys.readouterr().err.splitlines() == [
        "drawing  10%  100.0k edges  10.0k/s  0:01:30 left",
        "drawing  20%  200.0k edges  10.0k/s  0:01:20 left",
    ]


@pytest.mark.slow
def test_a_terminal_gets_a_bar():
    ours, theirs = pty.openpty()
    started = process(ENDLESS, {"TERM": "xterm", "COLUMNS": "100"}, stderr=theirs)
    shown = b""
    while b"0:00:" not in shown:
        shown += os.read(ours, 9999)
    started.terminate()
    started.wait()
    assert b"/s" in shown
    assert b"\x1b[?25h" in os.read(ours, 99999)  # the cursor is given back
