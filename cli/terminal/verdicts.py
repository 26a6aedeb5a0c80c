"""Printing the result of the command `check`, as text or as JSON."""

import json
import math
import sys

from edgerain.checking.verdict import Verdict, describe, spelled, title_of
from edgerain.cli.terminal.report import format_table, print_data, say
from edgerain.core.checking.findings import DegreeStatistics
from edgerain.core.values.mentions import for_shell
from edgerain.core.values.wording import figure, quantity

_BAR_WIDTH = 36


def show_verdict(verdict: Verdict, quiet: bool, as_json: bool) -> int:
    """Print the result of `check`, and return the exit status: 0 if the graph passed, else 1.

    If `quiet`, only failures are printed, unless `as_json` asks for the whole result as JSON.
    """
    verdict = spelled(verdict, for_shell)
    if as_json:
        print_data(json.dumps(verdict.to_dict(), indent=2).encode() + b"\n")
    elif not quiet:
        histogram = f"\n{_histogram(verdict.statistics)}\n" if verdict.statistics else ""
        print_data(f"{_table(verdict, brief=False)}\n{histogram}".encode(errors="replace"))
    elif not verdict.passed:
        say(_table(verdict, brief=True))
    return 0 if verdict.passed else 1


def _table(verdict: Verdict, brief: bool) -> str:
    rows = [(e.test, describe(e)) for e in (verdict.failures if brief else verdict.findings)]
    if settings := [f"{k} {value}" for k, value in verdict.judged_by.items() if k != "command"]:
        rows.append(("judged by", ", ".join(settings)))
    return format_table(title_of(verdict), rows)


def _histogram(counts: DegreeStatistics) -> str:
    bins = counts["degree_histogram"]
    block = "█" if "utf" in (sys.stdout.encoding or "").lower() else "#"
    lines = [
        f"{quantity(counts['vertices'], 'vertex')} and {quantity(counts['edges'], 'edge')}; "
        f"degrees have mean {figure(counts['mean_degree'])} "
        f"and maximum {counts['max_degree']:,}",
        f"{'degree':>21}  {'vertices':>13}  (log scale)",
    ]
    tallest = math.log1p(max((row["vertices"] for row in bins), default=1))
    for row in bins:
        span = "-".join(dict.fromkeys(f"{row[end]:,}" for end in ("from", "to")))
        bar = block * math.ceil(_BAR_WIDTH * math.log1p(row["vertices"]) / tallest)
        lines.append(f"{span:>21}  {row['vertices']:>13,}  {bar}".rstrip())
    return "\n".join(lines)
