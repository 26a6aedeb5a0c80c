"""Examples, which `--help` shows:

edgerain compile
NUMBA_CACHE_DIR=/shared/kernels edgerain compile
"""

import typer

from edgerain.cli.commands import options as o
from edgerain.cli.running.compiling import compile_all
from edgerain.cli.terminal.report import Reporter


def compile(context: typer.Context, quiet: o.Quiet = False) -> None:
    """Compile every kernel now, for an image or for a cache that others only read."""
    compile_all(context.obj, Reporter(quiet))
