"""Named pipes (FIFOs), which cannot be opened for writing until a reader has opened them."""

import contextlib
import os
import stat
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, wait

from edgerain.formats.storage.output import Output, own_descriptor


def is_named_pipe(path: str) -> bool:
    """Return whether the path leads to a named pipe that this user may open for writing."""
    with contextlib.suppress(OSError, ValueError):
        is_pipe = own_descriptor(path) is None and stat.S_ISFIFO(os.stat(path).st_mode)
        return is_pipe and os.access(path, os.W_OK)
    return False


@contextlib.contextmanager
def opened_in_background(path: str) -> Iterator[Callable[[], Output]]:
    """Start to open a named pipe, and yield a function that waits until it is open and returns it.

    The caller can write another output meanwhile. That serves both a reader who opens the pipe only
    after reading the other output, and one who opens the pipe first. It is closed after the block.
    """
    opened: Future[Output] = Future()

    def open_pipe() -> None:
        try:
            opened.set_result(Output(path))
        except BaseException as error:
            opened.set_exception(error)

    threading.Thread(target=open_pipe, daemon=True).start()
    try:
        yield opened.result
    finally:
        if not opened.done():  # No reader came, so one is opened here to end the thread's wait.
            with contextlib.suppress(OSError):
                reader = os.open(path, os.O_RDONLY | os.O_NONBLOCK)
                wait([opened], timeout=1)
                os.close(reader)
        opened.add_done_callback(_close)


def _close(opened: Future[Output]) -> None:
    if opened.exception() is None:
        opened.result().close()
