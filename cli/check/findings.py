"""The result of one test, and the verdict that they add up to."""

import json
import math
import sys
from dataclasses import asdict, dataclass, field
from typing import Any

import numpy as np

from edgerain.cli.terminal.report import format_table
from edgerain.core.values.arrays import Ints
from edgerain.core.values.wording import figure

_BAR_WIDTH = 36


@dataclass(frozen=True)
class Finding:
    test: str
    passed: bool | None  # None if it was not tested
    detail: str


@dataclass
class Verdict:
    graph: str
    findings: list[Finding] = field(default_factory=list)
    statistics: dict[str, Any] = field(default_factory=dict)
    judged_by: dict[str, Any] = field(default_factory=dict)
    law: list[dict[str, Any]] = field(default_factory=list)

    @property
    def ok(self) -> bool:
        return all(finding.passed is not False for finding in self.findings)

    def as_json(self) -> str:
        return json.dumps({"ok": self.ok, **asdict(self)}, indent=2)

    def as_text(self, brief: bool = False) -> str:
        marks = {True: "ok", False: "FAILED", None: "not tested"}
        shown = [each for each in self.findings if not brief or each.passed is False]
        rows = [(each.test, f"{marks[each.passed]}: {each.detail}") for each in shown]
        if self.judged_by:
            rows.append(
                (
                    "judged by",
                    ", ".join(
                        f"{key} {value}"
                        for key, value in self.judged_by.items()
                        if key != "command"
                    ),
                )
            )
        text = format_table(f"{self.graph} {'passes' if self.ok else 'FAILS'}", rows)
        return text if brief or not self.statistics else f"{text}\n\n{self._histogram()}"

    def _histogram(self) -> str:
        counts, block = (
            self.statistics,
            "█" if "utf" in (sys.stdout.encoding or "").lower() else "#",
        )
        bins = counts["degree_histogram"]
        lines = [
            f"{counts['vertices']:,} vertices and {counts['edges']:,} edges; degrees have mean "
            f"{figure(counts['mean_degree'])} and maximum {counts['max_degree']:,}",
            f"{'degree':>21}  {'vertices':>13}  (log scale)",
        ]
        tallest = math.log1p(max((row["vertices"] for row in bins), default=1))
        for row in bins:
            span = f"{row['from']:,}" + f"-{row['to']:,}" * (row["to"] > row["from"])
            bar = block * math.ceil(_BAR_WIDTH * math.log1p(row["vertices"]) / tallest)
            lines.append(f"{span:>21}  {row['vertices']:>13,}  {bar}".rstrip())
        return "\n".join(lines)


def degree_statistics(degrees: Ints, edges: int) -> dict[str, Any]:
    """The histogram's bins are 0, 1, 2-3, 4-7 and so on."""
    counts = np.bincount(np.frexp(degrees.astype(np.float32 if edges < 2**22 else float))[1])
    first = int(np.argmax(counts > 0)) if len(counts) else 0
    return {
        "vertices": len(degrees),
        "edges": edges,
        "mean_degree": float(degrees.mean()) if len(degrees) else 0.0,
        "max_degree": int(degrees.max(initial=0)),
        "isolated_vertices": int(counts[:1].sum()),
        "degree_histogram": [
            {"from": 2**bits // 2, "to": 2**bits - 1, "vertices": int(counts[bits])}
            for bits in range(first, len(counts))
        ],
    }
