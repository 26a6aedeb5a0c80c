"""Ending promptly and cleanly on Ctrl-C, SIGTERM and SIGHUP.

Python runs a handler only when the main thread is between instructions, which compiled code or the
compiler can put off for seconds. So a thread of its own waits for the signal and ends the process.
"""

import contextlib
import os
import signal
import threading
from collections.abc import Callable

_cleanups: list[Callable[[], object]] = []
_ending = threading.Lock()


def before_ending(cleanup: Callable[[], object]) -> None:
    """Register `cleanup` to be called, from another thread, if a signal ends the process."""
    if cleanup not in _cleanups:
        _cleanups.append(cleanup)


def watch_signals() -> None:
    """Start the thread that ends the process when SIGINT, SIGTERM or SIGHUP arrives."""
    read_end, write_end = os.pipe()
    os.set_blocking(write_end, False)
    signal.set_wakeup_fd(write_end, warn_on_full_buffer=False)
    watched = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
    for number in watched:
        if (
            number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN
        ):  # nohup ignores it.
            signal.signal(number, lambda *_: None)

    def wait() -> None:
        while (number := os.read(read_end, 1)[0]) not in watched:
            pass
        _ending.acquire()
        for cleanup in reversed(_cleanups):
            with contextlib.suppress(Exception):
                cleanup()
        os._exit(128 + number)

    threading.Thread(target=wait, daemon=True).start()


def end_process(status: int) -> None:
    """End the process at once, unless a signal is ending it already.

    An orderly exit would spend 0.1 s on taking Numba and LLVM apart.
    """
    _ending.acquire()
    os._exit(status)
