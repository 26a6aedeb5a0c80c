"""Running a parsed command: one call of the library, and then printing its result."""

import os
from collections.abc import Mapping

from edgerain import commands
from edgerain.cli.terminal.report import Reporter
from edgerain.options import COMMANDS


def run_command(command: str, given: Mapping[str, object]) -> int:
    """Carry out a command with its parsed arguments, print its result, and return its status."""
    as_json = bool(given.get("json"))
    reporter = Reporter(bool(given.get("quiet")), prints_manifests=as_json)
    if command == "compile":
        os.umask(os.umask(0) & ~0o055)  # The cache is for others to read.
        reporter.announces_compiling = False
    if COMMANDS[command].model_keywords:
        outcome = commands.draw(command, given, reporter)
    else:
        outcome = getattr(commands, command)(given, reporter)
    # The summaries need NumPy, which is not imported before the arguments have been checked.
    from edgerain.cli.terminal.summary import show

    return show(outcome, reporter, as_json)
