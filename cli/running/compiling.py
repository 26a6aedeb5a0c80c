"""`compile`: every kernel, in every form, by running a small case of each kind of work."""

import contextlib
import os
import tempfile
from collections.abc import Callable
from pathlib import Path

from edgerain.cli.running.startup import start_engine
from edgerain.cli.terminal.report import Reporter, hushed
from edgerain.core.machine import format_size
from edgerain.core.values.errors import InputError, RunError
from edgerain.formats.storage.names import temporary


def compile_all(run: Callable[[list[str]], int], reporter: Reporter) -> None:
    """`run` carries out one command."""
    os.umask(os.umask(0) & ~0o055)  # the cache is for others to read
    start_engine(Reporter(quiet=True))
    from edgerain.cli.running import rehearsal
    from edgerain.core.numerics.jit import kernels_saved
    from edgerain.core.numerics.kernel_cache import fill_shared_cache, is_shared

    if (folder := fill_shared_cache()) is None:
        raise InputError(
            "no folder for kernels can be written. Set NUMBA_CACHE_DIR to one that can"
        )
    commands = list(rehearsal.commands())
    with (
        temporary(tempfile.mkdtemp(prefix="edgerain-compile-")) as stage,
        contextlib.chdir(stage),
        reporter.progress("compiling", len(commands), "cases") as advance,
    ):
        rehearsal.write_inputs()
        for command in commands:
            with hushed() as said:
                status = run([*command.split(), "--quiet"])
            if status:
                raise RunError(f"the case '{command}' failed: {' '.join(said[-1:])}")
            advance(1)
        rehearsal.call_the_rest()
    saved = [is_saved for forms in kernels_saved().values() for is_saved in forms]
    if not all(saved):
        raise RunError(
            f"{saved.count(False)} kernels could not be saved in {folder}. Free some space"
        )
    entries = list(Path(folder).glob("*.nbc"))
    for path in [Path(folder).parent, Path(folder), *entries] if is_shared(folder) else ():
        with contextlib.suppress(PermissionError):  # an earlier run may have made it private
            path.chmod(path.stat().st_mode | (0o055 if path.is_dir() else 0o044))
    size = sum(entry.stat().st_size for entry in entries)
    rows = [("size", format_size(size)), ("time", f"{reporter.elapsed:.1f} s")]
    reporter.table(f"Compiled {len(saved)} kernels into {folder}", rows)
    if is_shared(folder):
        closed = (each for each in Path(folder).parents if not each.stat().st_mode & 0o011)
        if private := next(closed, None):
            reporter.warn(f"others cannot enter {private}. To let them, chmod a+x it")
    else:
        reporter.warn(
            "the installation cannot be written, so only you will find these. For others, "
            "set NUMBA_CACHE_DIR to a folder that they can read"
        )
