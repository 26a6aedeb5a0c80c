"""What `check` says of a graph, as text or as JSON."""

import json
import math
import sys
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field

from edgerain.cli.terminal.report import format_table
from edgerain.core.checking.findings import DegreeStatistics, Finding
from edgerain.core.values.wording import figure, quantity

_BAR_WIDTH = 36
_MARKS = {True: "ok", False: "FAILED", None: "not tested"}


@dataclass(frozen=True)
class Verdict:
    graph: str
    findings: Sequence[Finding]
    statistics: DegreeStatistics | None = None
    judged_by: Mapping[str, object] = field(default_factory=dict)
    law: Sequence[Mapping[str, object]] = ()
    strict: bool = False  # what was not tested fails too

    @property
    def ok(self) -> bool:
        return not any(map(self._fails, self.findings))

    def _fails(self, finding: Finding) -> bool:
        return self.strict if finding.passed is None else not finding.passed

    def as_json(self) -> str:
        whole = {"ok": self.ok, **asdict(self), "statistics": self.statistics or {}}
        return json.dumps(whole, indent=2)

    def as_text(self, brief: bool = False) -> str:
        shown = [each for each in self.findings if not brief or self._fails(each)]
        rows = [(each.test, f"{_MARKS[each.passed]}: {each.detail}") for each in shown]
        if settings := [f"{k} {value}" for k, value in self.judged_by.items() if k != "command"]:
            rows.append(("judged by", ", ".join(settings)))
        text = format_table(f"{self.graph} {'passes' if self.ok else 'FAILS'}", rows)
        return text if brief or not self.statistics else f"{text}\n\n{_histogram(self.statistics)}"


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
