"""The result of checking a graph."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace

from edgerain.core.checking.findings import DegreeStatistics, Finding
from edgerain.formats.storage.manifest import Json

_MARKS = {True: "ok", False: "FAILED", None: "not tested"}


@dataclass(frozen=True, repr=False)
class Verdict:
    """What `check` found out about a graph. A verdict is true if the graph passed.

    Attributes:
        graph: The name of the graph's file.
        findings: One `Finding` for each test, with its `test`, `passed` and `detail`.
        statistics: The counts of vertices and edges, and a histogram of the degrees. It is None if
            the file could not be read to its end.
        judged_by: The settings of the model that the graph was tested against.
        law: Each statistic that was tested against the model, with its observed value, its mean,
            and its `limit`, the largest distance from the mean that passes.
        strict: Whether a test that could not be made counts as failed.
    """

    graph: str
    findings: Sequence[Finding]
    statistics: DegreeStatistics | None = None
    judged_by: Mapping[str, object] = field(default_factory=dict)
    law: Sequence[Mapping[str, object]] = ()
    strict: bool = False

    @property
    def passed(self) -> bool:
        """Whether no test failed."""
        return not self.failures

    @property
    def failures(self) -> list[Finding]:
        """The findings that make the graph fail."""
        return [e for e in self.findings if (self.strict if e.passed is None else not e.passed)]

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        lines = (f"  {each.test}: {describe(each)}" for each in self.findings)
        return "\n".join([title_of(self), *lines])

    def to_dict(self) -> dict[str, Json]:
        """Return the verdict as plain data.

        Returns:
            The dictionary that the command prints as JSON. Its key `ok` is `passed`.

        Examples:
            >>> _ = edgerain.Model.gnp(100, 0.1).write("g.txt")
            >>> edgerain.check("g.txt").to_dict()["findings"][0]["test"]
            'form'
        """
        return {"ok": self.passed, **asdict(self), "statistics": self.statistics or {}}


def spelled(verdict: Verdict, spell: Callable[[str], str]) -> Verdict:
    """Return the verdict with `spell` applied to each finding's text.

    `spell` is `for_shell` or `for_python`, which writes the options in a text as flags or keywords.
    """
    findings = [replace(each, detail=spell(each.detail)) for each in verdict.findings]
    return replace(verdict, findings=findings)


def title_of(verdict: Verdict) -> str:
    """Return the line that says whether the graph passes."""
    return f"{verdict.graph} {'passes' if verdict.passed else 'FAILS'}"


def describe(finding: Finding) -> str:
    """Return a finding's result in words, followed by its detail."""
    return f"{_MARKS[finding.passed]}: {finding.detail}"
