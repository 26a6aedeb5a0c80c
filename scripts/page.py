"""Functions that format the results of bench.py and write them into docs/performance.md."""

import os
import platform
import re
import subprocess
from collections.abc import Iterator
from pathlib import Path

from timing import Machine, Measure

Rows = Iterator[tuple[str, ...]]
ROOT = Path(__file__).resolve().parent.parent
PAGE = ROOT / "docs" / "performance.md"


def judged(
    work: str, basis: str, value: float, target: str = "", unit: str = "times"
) -> tuple[str, ...]:
    """Return a table row: the label `work`, the measurements `basis`, the value and a verdict.

    `target` is a bound such as '>= 20'. The verdict states the bound and whether the value missed
    it, and is empty if there is no target.
    """
    sign, _, bound = target.partition(" ")
    met = not target or (value >= float(bound) if sign == ">=" else value <= float(bound))
    wanted = f"{'at least' if sign == '>=' else 'at most'} {bound}" + (
        "" if met else ": **missed**"
    )
    return (
        work,
        basis,
        f"{value:,.{2 if value < 10 else 1 if value < 100 else 0}f} {unit}",
        wanted * bool(target),
    )


def ratio(work: str, over: Measure | None, under: Measure, target: str = "") -> tuple[str, ...]:
    """Return a row for the time of `over` divided by that of `under`.

    `over` is None for a generator that is not installed.
    """
    if over is None:
        return work, "not installed", "", ""
    row = judged(work, f"{over} / {under}", over.seconds / under.seconds, target)
    return (*row[:2], "over " * over.stopped + row[2], row[3])


def chart(panels: list[tuple[str, dict[str, Measure | None]]]) -> None:
    """Draw speed.png, with one bar chart for each pair of a title and its results by generator."""
    from matplotlib.figure import Figure

    figure = Figure(figsize=(9, 2.6), layout="constrained")
    for axes, (title, measures) in zip(figure.subplots(1, len(panels)), panels, strict=True):
        found = sorted(((m, name) for name, m in measures.items() if m), reverse=True)
        names = [name + " (no file)" * (name == "graph-tool") for _, name in found]
        colours = ["#2166ac" if name == "edgerain" else "#aaaaaa" for name in names]
        bars = axes.barh(names, [m.seconds for m, _ in found], 0.6, color=colours)
        axes.bar_label(bars, [str(m) for m, _ in found], padding=3)
        axes.set(title=title, xlabel="seconds from weights to an edge list")
        axes.margins(x=0.18)
        axes.spines[["top", "right"]].set_visible(False)
    figure.savefig(PAGE.with_name("images") / "speed.png", dpi=120)


def hardware(machine: Machine) -> str:
    """Return a sentence that names the CPU, the memory, and the versions of Python and Numba."""
    cpu = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    python = Path(machine.edgerain).with_name("python")
    asks = "import sys, numba; print(sys.version.split()[0], numba.__version__)"
    versions = subprocess.check_output([python, "-c", asks], text=True).split()
    return (
        f"Measured on {os.cpu_count()} cores ({cpu[1] if cpu else platform.machine()}) with "
        f"{memory:.0f} GiB, under Python {versions[0]} and Numba {versions[1]}."
    )


def put_table(section: str, rows: list[tuple[str, ...]]) -> None:
    """Print a table, and write it into the page without its column of targets."""
    table = [("what is measured", "measurements", "result", "target"), ("---",) * 4, *rows]
    print("\n".join(f"| {' | '.join(row)} |" for row in table), flush=True)
    put(section, "\n".join(f"| {' | '.join(row[:3])} |" for row in table))


def put(section: str, text: str) -> None:
    """Replace the page's text between the markers `<!-- section -->` and `<!-- end -->`."""
    marks = rf"(<!-- {section} -->\n).*?(<!-- end -->)"
    PAGE.write_text(
        re.sub(marks, lambda found: f"{found[1]}{text}\n{found[2]}", PAGE.read_text(), flags=re.S)
    )
